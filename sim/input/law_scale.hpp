#pragma once

#include <string_view>

#include "sim/input/field.hpp"

namespace relsim {

/// Declares the role of a law's scale: the one key that stretches every draw alike and leaves the
/// family as it is. A law with a `shift` or an `sd` has none, nor has a count.
template <class Kind>
Field with_scale_role(const Field& law, Kind kind) {
  if (law.peek("shift") || law.peek("sd")) return law;
  const auto name = law.peek("law");
  if (name && (name->is("geometric") || name->is("poisson"))) return law;
  for (const std::string_view key : {"mean", "median", "scale", "eta", "value", "rate"}) {
    if (law.peek(key)) return law.with_role_of_key(key, kind, key == "rate");
  }
  return law;
}

}  // namespace relsim
