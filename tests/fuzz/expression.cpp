#include "sim/input/expression.hpp"

#include <array>
#include <tuple>

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace relsim;
  static const Scope scope{.parameters = {{"n", {3}},
                                          {"s", {0.5}},
                                          {"life", {1000, Dimension::time}},
                                          {"λ", {1e-3, Dimension::rate}}}};
  static const Variables variables{
      .index_of = [](const std::string& name) -> std::optional<std::size_t> {
        if (name == "x") return 0;
        return name.starts_with("mttf") ? std::optional<std::size_t>(1) : std::nullopt;
      },
      .has_unit = [](std::size_t index) { return index == 1; }};
  try {
    const Expression parsed = parse_expression({data, size}, Place(), scope, variables);
    std::ignore = parsed.evaluate(std::array{2.0, 1e4});
  } catch (const InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
