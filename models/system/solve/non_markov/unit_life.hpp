#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/system/solve/non_markov/sum_of_lives.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::system::solver {

/// The time until a unit in use fails in any of its modes, in calendar time.
class UnitLife {
 public:
  struct Risk {
    std::size_t mode;  ///< As in `Part::all_modes`.
    Law law;
  };

  /// Returns it for a unit of this age while so many of its part are out. Nothing if a life has
  /// fixed values, the unit does not age then, or a common cause ties it to others.
  static std::optional<UnitLife> of(const Part& part, double age, int units_out = 0);
  /// The age is in calendar time.
  UnitLife(std::vector<Risk> risks, double age) : risks_(std::move(risks)), age_(age) {}

  [[nodiscard]] const std::vector<Risk>& risks() const { return risks_; }
  [[nodiscard]] double age() const { return age_; }

  [[nodiscard]] Probability outlasts(double t) const;
  /// Returns minus the logarithm of the chance to outlast t.
  [[nodiscard]] double cumulative_hazard(double t) const;
  /// Returns the density of failures in this mode, or in any.
  [[nodiscard]] double density(double t, std::optional<std::size_t> mode = std::nullopt) const;
  /// Integrates from 0 to `to` a function that bends where the lives do.
  [[nodiscard]] double integral(const RealFunction& f, double to, const Deadline& deadline) const;

  [[nodiscard]] Traits traits(std::string method) const;
  [[nodiscard]] Lifetime lifetime() const;
  [[nodiscard]] Lives as_lives(const Deadline& deadline) const;

 private:
  std::vector<Risk> risks_;
  double age_;
};

}  // namespace relsim::system::solver
