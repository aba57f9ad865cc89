#include "sim/input/named_file.hpp"

#include <map>
#include <mutex>
#include <set>

#include "sim/input/named_table.hpp"
#include "sim/input/text_file.hpp"

namespace relsim {
namespace {

struct FilesOfDocument {
  std::map<std::pair<std::string, std::type_index>, std::shared_ptr<const void>> contents;
  std::map<std::string, Digest> digests;
  std::set<std::string> notes;
};

// All places in one loaded document share their `source`, which thus stands for the scenario.
std::map<std::weak_ptr<const std::string>, FilesOfDocument, std::owner_less<>> documents;
std::mutex documents_mutex;

/// The mutex must be held.
FilesOfDocument& files_of(const Field& name) {
  std::erase_if(documents, [](const auto& entry) { return entry.first.expired(); });
  return documents[name.place().source];
}

}  // namespace

std::vector<NamedFile> named_files(const Place& in_scenario) {
  const std::scoped_lock lock(documents_mutex);
  std::vector<NamedFile> files;
  if (const auto found = documents.find(in_scenario.source); found != documents.end()) {
    for (const auto& [name, digest] : found->second.digests) files.push_back({name, digest});
  }
  return files;
}

std::vector<std::string> notes_on_named_files(const Place& in_scenario) {
  const std::scoped_lock lock(documents_mutex);
  const auto found = documents.find(in_scenario.source);
  if (found == documents.end()) return {};
  return {found->second.notes.begin(), found->second.notes.end()};
}

void note_named_file(const Field& name, const Digest& digest, const csv::ColumnReadings& columns) {
  const std::scoped_lock lock(documents_mutex);
  FilesOfDocument& files = files_of(name);
  files.digests[name.text()] = digest;
  if (!columns.empty()) files.notes.insert(csv::note_on(name.text(), columns));
}

std::shared_ptr<const void> read_named_table(const Field& name, const csv::Choices& choices,
                                             std::type_index type, const ParseTable& parse) {
  const std::string path = (name.scope().folder / name.text()).string();
  std::string key = path + '\0' + choices.sheet.value_or("");
  for (const auto& [heading, role, place] : choices.columns)
    key.append(1, '\0').append(heading).append(1, '\0').append(role);
  const std::scoped_lock lock(documents_mutex);
  FilesOfDocument& files = files_of(name);
  std::shared_ptr<const void>& content = files.contents[{key, type}];
  if (content) return content;
  std::string text = read_table_file(path, name.place(), max_data_mebibytes, choices.sheet);
  // Several sheets of one workbook may be read, and its digest must follow each of them.
  const auto earlier = choices.sheet ? files.digests.find(name.text()) : files.digests.end();
  const Digest digest =
      Digest::of(earlier == files.digests.end() ? text : earlier->second.hex() + text);
  files.digests[name.text()] = digest;
  auto [parsed, columns] = parse({std::move(text), path, name.scope().time_unit, choices});
  const std::string shown = name.text() + (choices.sheet ? ", sheet " + *choices.sheet : "");
  if (!columns.empty()) files.notes.insert(csv::note_on(shown, columns));
  return content = std::move(parsed);
}

std::shared_ptr<const void> read_named_file(const Field& name, std::type_index type,
                                            const ParseFile& parse) {
  return read_named_table(name, {}, type, [&](csv::Source source) {
    return std::pair(parse(std::move(source.text), source.file), csv::ColumnReadings());
  });
}

}  // namespace relsim
