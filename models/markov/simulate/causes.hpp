#pragma once

#include <map>
#include <optional>

#include "models/markov/simulate/likeliest_routes.hpp"
#include "models/markov/spec.hpp"
#include "sim/stats/causes.hpp"

namespace relsim::markov {

/// Lists what a plain walk could fail to meet: states that are seldom entered, and then held long
/// or worth much.
class CauseFinder {
 public:
  /// Both must outlive this.
  CauseFinder(const Spec& spec, const Reachability& reachability)
      : spec_(spec), reachability_(reachability) {}

  const LongRunOutline& long_run();
  Causes of(const Measure& measure);

 private:
  /// What a reward of each state adds up to, and which part of the statistic gets it.
  struct Earning {
    const Weights& rewards;
    double least = 0;  ///< What one occurrence adds at the least.
    bool is_base = false;
  };

  void add_long_run(const Earning& earning, CauseList& list);
  const LikeliestRoutes& within(double time, bool stops_when_down);
  void add_until(double time, const Earning& earning, double scale, CauseList& list);
  void add_at(double time, bool stops_when_down, const Weights& level, CauseList& list);
  void add_lives(CauseList& list) const;
  void add(const UpDownMeasure& measure, CauseList& list);
  [[nodiscard]] std::string name_of(StateIndex state) const;

  const Spec& spec_;
  const Reachability& reachability_;
  std::optional<LongRunOutline> long_run_;
  std::map<std::pair<int, bool>, LikeliestRoutes> within_;  ///< By the time's binary exponent.
};

}  // namespace relsim::markov
