#include "cli/scenario_inputs.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "sim/input/text_file.hpp"
#include "sim/study/provenance.hpp"

namespace relsim::cli {
namespace {

namespace fs = std::filesystem;

using FileNames = std::set<std::string>;

void add_file_names(const Field& field, bool names_files, FileNames& names) {
  if (field.is_scalar() && names_files) names.insert(field.text());
  if (field.is_list()) {
    for (const Field& item : field.items()) add_file_names(item, names_files, names);
  }
  if (!field.is_map()) return;
  for (const Field& entry : field.entries())
    add_file_names(entry, entry.key() == "file" || entry.key() == "parts_from", names);
}

void add_scalars(const Node& node, FileNames& names) {
  if (node.kind == Node::Kind::scalar) names.insert(node.text);
  for (const NodePtr& item : node.items) add_scalars(*item, names);
  for (const Node::Entry& entry : node.entries) add_scalars(*entry.value, names);
}

std::vector<std::string_view> pieces_between(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    if (end > start) pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

/// Splits each line in several ways, since a name may itself hold spaces or punctuation.
void add_words(std::string_view text, FileNames& names) {
  for (std::string_view line : pieces_between(text, "\r\n")) {
    if (line.starts_with('#')) continue;
    for (const std::string_view quoted : pieces_between(line, "\"'")) names.emplace(quoted);
    line = line.substr(0, line.find(" #"));
    for (const std::string_view separators : {":", ":,[]{}\"'", " \t", " \t:=,[]{}\"'"}) {
      for (std::string_view piece : pieces_between(line, separators)) {
        piece.remove_prefix(std::min(piece.find_first_not_of(" \t"), piece.size()));
        if (piece.starts_with("- ")) piece.remove_prefix(2);
        names.emplace(piece.substr(0, piece.find_last_not_of(" \t") + 1));
      }
    }
  }
}

/// Dropping the zero bytes leaves the ASCII names in UTF-16 and UTF-32 readable.
std::string undecoded_text(const std::string& file) {
  std::error_code has_no_size;
  const std::uintmax_t size = fs::file_size(file, has_no_size);
  if (has_no_size) return "";
  std::string bytes(std::min<std::uintmax_t>(size, max_scenario_mebibytes << 20), '\0');
  std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  std::erase(bytes, '\0');
  return bytes;
}

std::vector<InputFile> files_beside(const std::string& scenario_file, const FileNames& names) {
  const fs::path folder = fs::path(scenario_file).parent_path();
  std::vector<InputFile> files;
  files.reserve(names.size());
  for (const std::string& name : names) files.push_back({folder / name, scenario_file});
  return files;
}

}  // namespace

std::vector<InputFile> data_files_of(const Scenario& scenario) {
  FileNames names;
  for (const Field& section : scenario.model_fields())
    add_file_names(section, section.key() == "parts_from", names);
  // A file that was read counts under whatever key it was named.
  const auto provenance = scenario.provenance({});
  for (const NamedFile& file : provenance->data_files) names.insert(file.name);
  return files_beside(scenario.file(), names);
}

std::vector<InputFile> files_mentioned_by(const std::string& scenario_file,
                                          const std::optional<std::string>& text) {
  FileNames names;
  try {
    if (text) add_scalars(*parse_yaml(*text, scenario_file), names);
  } catch (const InputError&) {
    // The words of the text must then do alone.
  }
  add_words(text ? *text : undecoded_text(scenario_file), names);
  std::vector<InputFile> files = files_beside(scenario_file, names);
  std::erase_if(files, [](const InputFile& file) {
    std::error_code ignored;
    return !fs::is_regular_file(file.path, ignored);
  });
  return files;
}

}  // namespace relsim::cli
