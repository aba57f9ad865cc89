#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "tests/models/system/random_system.hpp"

namespace relsim::test {

/// Draws only through the engine's raw numbers, which are the same in every standard library.
class Drawing {
 protected:
  using Texts = std::vector<std::string>;

  Drawing(std::uint64_t seed, Laws laws) : is_markov_(laws == Laws::markov), engine_(seed) {}

  static std::string list_of(const Texts& items) {
    return fmt::format("[{}]", fmt::join(items, ", "));
  }
  static std::string map_of(const Texts& keys) {
    return fmt::format("{{{}}}", fmt::join(keys, ", "));
  }

  int between(int least, int most) {
    return least + static_cast<int>(engine_() % static_cast<unsigned>(most - least + 1));
  }
  bool chance(int percent) { return between(0, 99) < percent; }
  /// A chance of something that ties parts together, which leaves few exact values for any laws.
  bool tie(int percent) { return chance(is_markov_ ? percent : percent / 2); }
  std::string one_of(const Texts& choices) { return choices[engine_() % choices.size()]; }

  std::string law(double mean) {
    mean *= between(6, 15) / 10.0;
    if (!is_markov_ && chance(50)) {
      const std::string pattern =
          one_of({"weibull, shape: 1.7, mean: {0:g}", "gamma, shape: 0.7, mean: {0:g}",
                  "uniform, min: 0.2 * {0:g}, max: 1.8 * {0:g}",
                  "lognormal, mean: {0:g}, sd: 0.6 * {0:g}"});
      return "{law: " + fmt::format(fmt::runtime(pattern), mean) + "}";
    }
    if (erlangs_left_ > 0 && chance(15)) {
      --erlangs_left_;
      return fmt::format("{{law: erlang, shape: 2, mean: {:g}}}", mean);
    }
    return fmt::format("{{law: exponential, mean: {:g}}}", mean);
  }

  void add_section(const std::string& key, const Texts& entries) {
    result_.yaml += fmt::format("{}:\n  {}\n", key, fmt::join(entries, "\n  "));
  }

  bool is_markov_;
  RandomSystem result_{"model: system\n"};
  int erlangs_left_ = 2;  ///< This keeps the chain small.

 private:
  std::mt19937_64 engine_;
};

}  // namespace relsim::test
