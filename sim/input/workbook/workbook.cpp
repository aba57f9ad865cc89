#include "sim/input/workbook/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <pugixml.hpp>

#include "sim/base/encoding.hpp"
#include "sim/input/text_file.hpp"
#include "sim/input/workbook/archive.hpp"
#include "sim/input/workbook/number_format.hpp"

namespace relsim {
namespace {

using Element = pugi::xml_node;

/// Some programs put a prefix before every name.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<Element> children_of(Element parent, std::string_view name) {
  std::vector<Element> found;
  for (const Element child : parent.children()) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

Element child_of(Element parent, std::string_view name) {
  return parent.find_child([name](Element child) { return local_name(child.name()) == name; });
}

/// A text is one piece or several runs. Phonetic guides are left out.
std::string text_of(Element item) {
  std::string text = child_of(item, "t").text().get();
  for (const Element run : children_of(item, "r")) text += child_of(run, "t").text().get();
  for (std::size_t at = text.find("_x000D_"); at != std::string::npos;
       at = text.find("_x000D_", at))
    text.replace(at, 7, "       ");
  return text;
}

void append_cell(const std::string& cell, std::string& text) {
  if (cell.find_first_of(",\"\n\r") == std::string::npos) {
    text += cell;
    return;
  }
  text += '"';
  for (const char letter : cell) text.append(letter == '"' ? 2 : 1, letter);
  text += '"';
}

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& file)
      : file_(Place::of(file)), archive_(bytes, file_, max_workbook_mebibytes) {
    pugi::xml_document book, links;
    if (!load("xl/workbook.xml", book) || !load("xl/_rels/workbook.xml.rels", links))
      fail("this archive is no .xlsx workbook; save the sheet as .xlsx or CSV");
    std::map<std::string, std::string> paths;
    std::string strings, styles;
    for (const Element link : children_of(links.document_element(), "Relationship")) {
      const std::string target = link.attribute("Target").value();
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = link.attribute("Type").value();
      if (type.ends_with("/worksheet")) paths[link.attribute("Id").value()] = path;
      if (type.ends_with("/sharedStrings")) strings = path;
      if (type.ends_with("/styles")) styles = path;
    }
    const Element root = book.document_element();
    counts_from_1904_ = child_of(root, "workbookPr").attribute("date1904").as_bool();
    for (const Element sheet : children_of(child_of(root, "sheets"), "sheet")) {
      const auto id = sheet.find_attribute(
          [](pugi::xml_attribute each) { return local_name(each.name()) == "id"; });
      const std::string_view state = sheet.attribute("state").as_string("visible");
      const std::string name = sheet.attribute("name").value();
      // The parser passes on any bytes, and the name goes into messages and results.
      if (!convert_text(name, "UTF-8", "UTF-8").complete) fail_damaged("xl/workbook.xml");
      if (const auto path = paths.find(id.value()); path != paths.end())
        sheets_.push_back({name, path->second, state == "visible"});
    }
    read_strings(strings);
    read_styles(styles);
  }

  std::string text(const std::optional<std::string>& wanted) {
    constexpr std::size_t max_sheets = 1000;
    if (sheets_.size() > max_sheets) fail("this passes the limit of 1000 sheets; save one as CSV");
    std::vector<std::string> names, filled;
    std::string found;
    for (const Sheet& sheet : sheets_) {
      names.push_back(sheet.name);
      if (wanted ? sheet.name != *wanted : !sheet.is_visible) continue;
      std::string text = text_of_sheet(sheet);
      if (wanted) return text;
      if (text.empty()) continue;
      filled.push_back(sheet.name);
      found = std::move(text);
    }
    if (wanted) fail(fmt::format("there is no sheet `{}`; {}", *wanted, suggest(*wanted, names)));
    if (filled.size() > 1) {
      fail(
          fmt::format("several sheets hold data; name {} with `--sheet`, or in a scenario with "
                      "`sheet` beside `file`",
                      quoted_list(filled)));
    }
    return found;
  }

 private:
  struct Sheet {
    std::string name, path;
    bool is_visible;
  };

  [[noreturn]] void fail(const std::string& message) const { throw InputError(file_, message); }
  [[noreturn]] void fail_damaged(const std::string& where) const {
    fail(fmt::format("this workbook is damaged in `{}`; save it again, as .xlsx or CSV", where));
  }

  /// pugixml expands no entity that a document declares, and loads nothing from outside.
  bool load(const std::string& path, pugi::xml_document& document) {
    // Each tag and attribute takes up to 128 bytes in memory, however short it is.
    constexpr std::ptrdiff_t max_marks = 12'000'000;
    const std::optional<std::string> xml = archive_.unpack(path);
    if (!xml) return false;
    if (std::ranges::count(*xml, '<') + std::ranges::count(*xml, '=') > max_marks)
      fail("this workbook passes the limit of 12000000 tags and attributes; save the sheet as CSV");
    if (!document.load_buffer(xml->data(), xml->size(),
                              pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      fail_damaged(path);
    }
    return true;
  }

  void read_strings(const std::string& path) {
    pugi::xml_document document;
    if (path.empty() || !load(path, document)) return;
    for (const Element item : children_of(document.document_element(), "si"))
      strings_.push_back(text_of(item));
  }

  void read_styles(const std::string& path) {
    constexpr std::size_t longest_code = 255;
    pugi::xml_document document;
    if (path.empty() || !load(path, document)) return;
    std::map<unsigned, NumberFormat> own;
    const Element root = document.document_element();
    for (const Element format : children_of(child_of(root, "numFmts"), "numFmt")) {
      const std::string_view code = format.attribute("formatCode").value();
      own[format.attribute("numFmtId").as_uint()] = NumberFormat::of(code.substr(0, longest_code));
    }
    for (const Element style : children_of(child_of(root, "cellXfs"), "xf")) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      formats_.push_back(own.contains(id) ? own[id] : NumberFormat::built_in(id));
    }
  }

  [[nodiscard]] std::string value_of(Element cell, const Sheet& sheet) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    if (type == "inlineStr") return text_of(child_of(cell, "is"));
    const auto stored = child_of(cell, "v").text();
    const std::string_view value = stored.get();
    if (value.empty())
      return !child_of(cell, "f").empty() && type != "str" ? "#NOT-CALCULATED!" : "";
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type == "s") {
      if (stored.as_uint() >= strings_.size()) fail_damaged(sheet.name);
      return strings_[stored.as_uint()];
    }
    double number = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    if (type != "n" || error != std::errc() || end != value.data() + value.size())
      return std::string(value);
    const unsigned style = cell.attribute("s").as_uint();
    return (style < formats_.size() ? formats_[style] : NumberFormat())
        .text(number, counts_from_1904_);
  }

  std::string text_of_sheet(const Sheet& sheet) {
    constexpr std::size_t max_rows = 1 << 20, max_columns = 1 << 14;
    pugi::xml_document document;
    if (!load(sheet.path, document)) fail_damaged(sheet.name);
    std::string text;
    std::size_t row = 0, lines = 1;
    for (const Element cells :
         children_of(child_of(document.document_element(), "sheetData"), "row")) {
      const std::size_t before = std::exchange(row, cells.attribute("r").as_ullong(row + 1));
      if (row <= before || row > max_rows) fail_damaged(sheet.name);
      std::size_t column = 0, written = 1;
      for (const Element cell : children_of(cells, "c")) {
        std::size_t named = 0;
        for (const char* letter = cell.attribute("r").value();
             *letter >= 'A' && *letter <= 'Z' && named <= max_columns; ++letter) {
          named = 26 * named + static_cast<std::size_t>(*letter - 'A' + 1);
        }
        if ((named > 0 && named <= column) || named > max_columns) fail_damaged(sheet.name);
        column = named > 0 ? named : column + 1;
        const std::string value = value_of(cell, sheet);
        if (value.empty()) continue;
        text.append(row - std::exchange(lines, row), '\n');
        text.append(column - std::exchange(written, column), ',');
        append_cell(value, text);
        // A long text that many cells share is stored once, but written out for each.
        if ((bytes_written_ += value.size() + column / 64) > max_workbook_mebibytes << 20 ||
            text.size() > max_workbook_mebibytes << 20) {
          fail(fmt::format("as text, this workbook passes the limit of {} MiB; split it",
                           max_workbook_mebibytes));
        }
      }
    }
    return text;
  }

  Place file_;
  Archive archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;
  bool counts_from_1904_ = false;
  std::size_t bytes_written_ = 0;
};

}  // namespace

std::string workbook_text(std::string_view bytes, const std::string& file,
                          const std::optional<std::string>& sheet) {
  // The byte-order mark keeps bad bytes from being taken for a code page.
  return decode_text("\xEF\xBB\xBF" + Workbook(bytes, file).text(sheet), file);
}

}  // namespace relsim
