#pragma once

#include <functional>
#include <memory>
#include <string>
#include <typeindex>
#include <vector>

#include "sim/base/digest.hpp"
#include "sim/input/field.hpp"

namespace relsim {

struct NamedFile {
  std::string name;  ///< It is spelt as in the scenario.
  Digest digest;     ///< The text is hashed as UTF-8 with plain line ends.
};

/// The files read so far for the scenario that holds this place, by name.
std::vector<NamedFile> named_files(const Place& in_scenario);

using ParseFile = std::function<std::shared_ptr<const void>(std::string text, const std::string&)>;

/// Every file that a scenario names is read here, from the scenario's folder. It is parsed once for
/// each `type`, and kept while the scenario lives: all designs of a search see the same data.
std::shared_ptr<const void> read_named_file(const Field& name, std::type_index type,
                                            const ParseFile& parse);

template <class Content>
std::shared_ptr<const Content> read_named_file(const Field& name,
                                               Content (*parse)(std::string text,
                                                                const std::string& file,
                                                                const TimeUnit& unit)) {
  return std::static_pointer_cast<const Content>(
      read_named_file(name, typeid(Content), [&](std::string text, const std::string& file) {
        return std::make_shared<const Content>(
            parse(std::move(text), file, name.scope().time_unit));
      }));
}

}  // namespace relsim
