#include "sim/input/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

#include "sim/base/encoding.hpp"
#include "sim/input/workbook/workbook.hpp"

namespace relsim {
namespace {

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (i + 1 == text.size() || text[i + 1] != '\n') {
      plain += '\n';
    }
  }
  return plain;
}

Place end_of(std::string_view text, const std::string& file_name) {
  Place place = Place::of(file_name);
  place.line = 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n'));
  place.column = static_cast<int>(text.size() - text.rfind('\n'));
  return place;
}

std::string bytes_of_file(const std::filesystem::path& path, const Place& named_at,
                          std::size_t max_mebibytes) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= max_mebibytes << 20) return;
    throw InputError(named_at, fmt::format("`{}` is larger than the limit of {} MiB; split it",
                                           path.string(), max_mebibytes));
  };
  std::string bytes;
  std::error_code has_no_size;
  if (const std::uintmax_t size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::ifstream file(path, std::ios::binary);
  std::array<char, 1 << 16> chunk{};
  while (file.read(chunk.data(), chunk.size()) || file.gcount() > 0) {
    check_size(bytes.size() + static_cast<std::size_t>(file.gcount()));
    bytes.append(chunk.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (!file.eof() || file.bad()) {
    throw InputError(named_at, fmt::format("cannot read `{}`: {}", path.string(),
                                           std::generic_category().message(errno)));
  }
  return bytes;
}

}  // namespace

std::string decode_text(const std::string& bytes, const std::string& file_name) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(
        Place::of(file_name),
        "this is an archive or a workbook, not a text file; a table may be CSV or .xlsx, "
        "with no password");
  }
  const char* encoding = encoding_of(bytes);
  const Conversion conversion = convert_text(bytes, encoding, "UTF-8");
  std::string text = with_plain_line_ends(conversion.text);
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  if (text.ends_with('\x1A')) text.pop_back();  // How DOS marks the end, and `copy` still does.
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw InputError(end_of(text.substr(0, zero), file_name),
                     "this is not a text file; save it as plain text in UTF-8");
  }
  if (!conversion.complete) {
    throw InputError(
        end_of(text, file_name),
        fmt::format("the text here is not valid {}; save the file as UTF-8", encoding));
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& path, const Place& named_at,
                           std::size_t max_mebibytes) {
  return decode_text(bytes_of_file(path, named_at, max_mebibytes), path.string());
}

std::string read_table_file(const std::filesystem::path& path, const Place& named_at,
                            std::size_t max_mebibytes, const std::optional<std::string>& sheet) {
  const std::string bytes = bytes_of_file(path, named_at, max_mebibytes);
  if (is_workbook(bytes)) return workbook_text(bytes, path.string(), sheet);
  if (sheet) {
    throw InputError(named_at,
                     fmt::format("`{}` is no workbook, so it has no sheet `{}`; name none",
                                 path.string(), *sheet));
  }
  return decode_text(bytes, path.string());
}

}  // namespace relsim
