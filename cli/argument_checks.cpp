#include "cli/argument_checks.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "sim/base/error.hpp"
#include "sim/input/units.hpp"

namespace relsim::cli {
namespace {

std::vector<std::string> values_given(const Argument& argument) {
  if (auto* const* text = std::get_if<std::string*>(&argument.target)) return {**text};
  if (auto* const* list = std::get_if<std::vector<std::string>*>(&argument.target)) return **list;
  auto* const* optional = std::get_if<std::optional<std::string>*>(&argument.target);
  if (optional != nullptr && (*optional)->has_value()) return {***optional};
  return {};
}

bool names_an_input(const Argument& argument) {
  return argument.value_name.starts_with("FILE") &&
         (argument.is_operand() || argument.name == "--parts");
}

/// `--set repair=1 d` would otherwise run with one hour, beside an error about the file `d`.
void refuse_stray_unit(const std::string& operand) {
  std::error_code ignored;
  if (std::ranges::count(unit_names(), operand) == 0 || std::filesystem::exists(operand, ignored))
    return;
  throw InputError(
      {}, fmt::format("`{0}` is no file; if it is a unit, join it to its number, as in `1{0}`",
                      operand));
}

}  // namespace

void check_arguments(const Command& command) {
  for (const Argument& argument : command.arguments) {
    if (names_an_input(argument)) std::ranges::for_each(values_given(argument), refuse_stray_unit);
    if (argument.is_operand() || names_an_input(argument)) continue;
    const Place place = Place::of(argument.name);
    for (const std::string& value : values_given(argument)) {
      if (value.starts_with("--"))
        throw InputError(place, fmt::format("give it a value before `{}`", value));
      if (!argument.value_name.starts_with("FILE")) continue;
      // What `--json *.yaml` expands to.
      if (value.ends_with(".yaml") || value.ends_with(".yml"))
        throw InputError(place,
                         fmt::format("`{}` is a scenario's name; name a file to write", value));
    }
  }
}

}  // namespace relsim::cli
