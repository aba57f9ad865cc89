#include "cli/options.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "sim/study/read_run.hpp"

namespace relsim::cli {
namespace {

std::string flag_for(std::string key) {
  std::replace(key.begin(), key.end(), '_', '-');
  return "--" + key;
}

}  // namespace

Argument OverrideOptions::set_argument() {
  return {"--set", "NAME=VALUE", "Give a parameter another value; may be repeated", &sets};
}

std::vector<Argument> OverrideOptions::arguments() {
  std::vector<Argument> list{set_argument()};
  for (const RunKey& key : run_keys()) {
    list.push_back({flag_for(key.name), key.value_name, key.meaning, &run[key.name], key.choices,
                    "Flags in place of the keys of `run`"});
  }
  return list;
}

Overrides OverrideOptions::overrides() const {
  Overrides result;
  for (const std::string& set : sets) {
    const Place place = Place::of("--set " + set);
    const std::size_t equals = set.find('=');
    if (equals == std::string::npos) throw InputError(place, "write it as `--set NAME=VALUE`");
    result.parameters.push_back({set.substr(0, equals), set.substr(equals + 1), place});
  }
  for (const auto& [key, value] : run) {
    if (value) result.run.push_back({key, *value, Place::of(flag_for(key))});
  }
  return result;
}

Field flag_field(const std::string& flag, const std::string& value) {
  const Place place = Place::of(flag);
  return {scalar_node(value, place), flag.substr(2), place, std::make_shared<const Scope>()};
}

std::vector<std::string> scenario_files(const std::vector<std::string>& paths) {
  namespace fs = std::filesystem;
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) {
      files.push_back(path);
      continue;
    }
    std::vector<std::string> found;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
      const fs::path extension = entry.path().extension();
      const bool hidden = entry.path().filename().string().starts_with('.');
      // Opening a named pipe would wait for a writer. A broken link is kept, to be reported.
      const bool is_no_file = entry.is_directory(ignored) || entry.is_other(ignored);
      if ((extension == ".yaml" || extension == ".yml") && !hidden && !is_no_file) {
        found.push_back(entry.path().string());
      }
    }
    if (found.empty()) throw InputError({}, fmt::format("`{}` holds no .yaml or .yml file", path));
    std::sort(found.begin(), found.end());
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

}  // namespace relsim::cli
