#pragma once

#include <cstddef>
#include <string_view>
#include <tuple>

namespace relsim {

/// What a number of the scenario is to the model, as its reader declares through `Field`. The kinds
/// are the values of a model's own enums. In both, 0 stands for "not declared", about which no rule
/// may assume anything.
struct ParameterRole {
  int owner_kind = 0;     ///< The kind of thing that it describes, such as a part or a station.
  std::size_t owner = 0;  ///< The index of that thing in the spec.
  int kind = 0;           ///< The quantity that it gives, such as the spares or the service time.
  bool is_reciprocal = false;  ///< It is a rate, and the quantity is the time that goes with it.
  std::string_view counts;     ///< A plural noun if it is a count that reports name: "spares".
  bool is_whole = false;       ///< Only a whole number will do. The reading itself declares this.

  template <class OwnerKind>
  [[nodiscard]] OwnerKind owner_kind_as() const {
    return static_cast<OwnerKind>(owner_kind);
  }
  template <class Kind>
  [[nodiscard]] Kind kind_as() const {
    return static_cast<Kind>(kind);
  }
  [[nodiscard]] auto key() const { return std::tuple(owner_kind, owner, kind); }
};

}  // namespace relsim
