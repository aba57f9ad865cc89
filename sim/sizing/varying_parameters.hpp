#pragma once

#include <map>
#include <string>

#include "sim/sizing/problem.hpp"

namespace relsim::sizing {

/// The parameters that differ between designs: the varied ones, and those computed from them.
class VaryingParameters {
 public:
  VaryingParameters(const Space& space, const std::shared_ptr<const Scope>& scope);

  [[nodiscard]] bool has(const std::string& name) const { return parameters_.contains(name); }
  /// The axes on which an expression may depend, going by the names in it.
  [[nodiscard]] AxisSet axes_in(std::string_view text) const;
  /// An expression in terms of the axes. `measures` comes first, and numbers its own from 0.
  [[nodiscard]] Formula parse(std::string_view text, const Place& place, const Scope& scope,
                              const Variables& measures = {}) const;

 private:
  struct Definition {
    Formula formula;
    bool has_unit;
  };

  std::size_t axes_;
  std::map<std::string, Definition> parameters_;
};

}  // namespace relsim::sizing
