#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "models/system/solve/span.hpp"
#include "models/system/solve/tasks.hpp"
#include "models/system/spec.hpp"
#include "sim/exact/bdd_probability.hpp"
#include "sim/exact/mesh.hpp"

namespace relsim::system::solver {

/// Thrown where an integral would have to be cut at too many dates.
class TooManyDates : public NoExact {
 public:
  using NoExact::NoExact;
};

/// Which course of events is followed. The fewer questions a view allows, the more methods serve.
enum class View {
  running,
  long_run,
  first_failure,  ///< Once the subject is down, it stays so.
  // These two are of the long run, except for a chain.
  staying_up,    ///< The subject counts as up only if it stays so throughout the window.
  staying_down,  ///< And as down only if it stays so; its flows are the ends of such outages.
};

struct Query {
  double time = forever;  ///< An infinite time means the long run.
  double clock = 0;       ///< In the long run, this is the time since all periods began together.
  double window = 0;
  bool with_flows = false;
  bool averaged = false;  ///< Over the time so far, or all periods, if the traits offer it.
  Mesh mesh;
};

/// A node at one moment.
struct InstantValue {
  Probability up;
  double failure_rate = 0;  ///< Expected failures per unit of time, whether it is up or not.
};

/// What those who integrate or combine processes must know about them.
struct Traits {
  std::string method;
  std::vector<double> kinks;  ///< Times at which it is not smooth, or falls steeply.
  bool jumps = false;         ///< Whether it can fail at one of them with positive probability.
  bool lists_all_jumps = true;
  bool falls_at_dates = false;  ///< Whether it can fail at a beat, or a kink, that flows leave out.
  double steepest_fall = forever;  ///< The time that it takes.
  /// Set if a query at a finite time needs a mesh: the least spread that it must resolve.
  std::optional<double> mesh_spread;
  bool averages = false;
  /// Moments that come again and again, in step with the clock.
  struct PeriodicInstant {
    double period, offset;
    bool operator==(const PeriodicInstant&) const = default;
    bool operator<(const PeriodicInstant& other) const {
      return std::pair(period, offset) < std::pair(other.period, other.offset);
    }
  };
  std::vector<PeriodicInstant> beats;
  /// Units whose cycles are all sums of fixed times, and so never drift apart from each other.
  int clockwork_units = 0;

  void add_law(const Law& law);
  void need_mesh(double spread) { mesh_spread = std::min(spread, mesh_spread.value_or(forever)); }
  /// Takes in all but the method and `averages`.
  void add(const Traits& other);
};

/// How the outputs of a module behave in one view. Every function may throw NoExact.
struct Process {
  std::vector<Outcome> outcomes;
  std::function<void(const Query&, GroupDistribution&)> look;
  Traits traits;
  /// Whether a Markov chain, where there is one, is quicker or more accurate.
  bool is_last_resort = false;
  bool is_a_chain = false;

  // The members that follow may be empty.
  /// These give the moments of the time until its only output is first down.
  std::function<double()> mean_life, life_variance;
  /// The mean number of jobs that a crew has under way.
  std::function<double(std::size_t, const Query&)> jobs_under_way;
  /// The weighted number of a part's units that go out by the query's time; with flows, its slope;
  /// in the long run, its rate.
  std::function<double(NodeId, const OutWeights&, const Query&)> units_out;
  /// If one part is out in each outage of the only output: the long-run time down through each.
  std::map<NodeId, double> time_down_by_part;
  std::optional<double>
      mesh_spread_of_failures;  ///< Set if these need a mesh where `look` does not.
};

/// The process of a module with one output that is only up or down.
Process up_or_down(Traits traits, std::function<InstantValue(const Query&)> read);

/// The same for one of which only the mean time to its failure is known.
Process mean_life_only(double mean_life, std::string method, const std::string& reason);

}  // namespace relsim::system::solver
