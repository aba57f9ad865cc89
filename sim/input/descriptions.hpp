#pragma once

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "sim/input/node.hpp"

namespace relsim {

/// The user's free text about something named.
struct Description {
  std::string section;  ///< The key that it stands under, such as "parts" or "modes".
  std::string name;     ///< With the names that it lies within, as in "pump.wear".
  std::string text;
};

/// Notes which values of a document its readers took for descriptions. A key `description` alone
/// does not tell, since a parameter or a state may bear that name. Any thread may use it.
class Descriptions {
 public:
  void keep(const Node& text);
  /// Those kept so far, in the order written, but for that of the document itself.
  [[nodiscard]] std::vector<Description> in(const Node& document) const;

 private:
  void gather(const Node& node, const std::string& section, const std::string& name,
              std::vector<Description>& found) const;

  mutable std::mutex mutex_;
  std::set<const Node*> kept_;
};

}  // namespace relsim
