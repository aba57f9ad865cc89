#include "sim/input/named_file.hpp"

#include <map>
#include <mutex>

#include "sim/input/text_file.hpp"

namespace relsim {

std::shared_ptr<const void> read_named_file(const Field& name, std::type_index type,
                                            const ParseFile& parse) {
  // All places in one loaded document share their `source`, which thus stands for the scenario.
  using Document = std::weak_ptr<const std::string>;
  using Files = std::map<std::pair<std::string, std::type_index>, std::shared_ptr<const void>>;
  static std::map<Document, Files, std::owner_less<Document>> documents;
  static std::mutex mutex;

  const std::string path = (name.scope().folder / name.text()).string();
  const std::scoped_lock lock(mutex);
  std::erase_if(documents, [](const auto& entry) { return entry.first.expired(); });
  std::shared_ptr<const void>& content = documents[name.place().source][{path, type}];
  if (!content) content = parse(read_text_file(path, name.place(), most_data_mebibytes), path);
  return content;
}

}  // namespace relsim
