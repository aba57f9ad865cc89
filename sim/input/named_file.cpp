#include "sim/input/named_file.hpp"

#include <map>
#include <mutex>

#include "sim/input/text_file.hpp"

namespace relsim {
namespace {

struct FilesOfDocument {
  std::map<std::pair<std::string, std::type_index>, std::shared_ptr<const void>> contents;
  std::map<std::string, Digest> digests;
};

// All places in one loaded document share their `source`, which thus stands for the scenario.
std::map<std::weak_ptr<const std::string>, FilesOfDocument, std::owner_less<>> documents;
std::mutex documents_mutex;

}  // namespace

std::vector<NamedFile> named_files(const Place& in_scenario) {
  const std::scoped_lock lock(documents_mutex);
  std::vector<NamedFile> files;
  if (const auto found = documents.find(in_scenario.source); found != documents.end()) {
    for (const auto& [name, digest] : found->second.digests) files.push_back({name, digest});
  }
  return files;
}

std::shared_ptr<const void> read_named_file(const Field& name, std::type_index type,
                                            const ParseFile& parse) {
  const std::string path = (name.scope().folder / name.text()).string();
  const std::scoped_lock lock(documents_mutex);
  std::erase_if(documents, [](const auto& entry) { return entry.first.expired(); });
  FilesOfDocument& files = documents[name.place().source];
  std::shared_ptr<const void>& content = files.contents[{path, type}];
  if (!content) {
    std::string text = read_text_file(path, name.place(), max_data_mebibytes);
    files.digests[name.text()] = Digest::of(text);
    content = parse(std::move(text), path);
  }
  return content;
}

}  // namespace relsim
