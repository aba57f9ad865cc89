#include "models/queue/solve/solver.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "models/queue/read/admission.hpp"
#include "models/queue/solve/approximations.hpp"
#include "models/queue/solve/formulas.hpp"
#include "models/queue/solve/plain_spec.hpp"

namespace relsim::queue {
namespace {

/// Only the stations of `Spec::bearing_on` matter to a station.
constexpr Support<Feature> decomposition{"solving a station with those that bear on it",
                                         core_features.with(item_features)};

constexpr std::array formulas{&birth_and_death,   &erlang_delay,      &mean_value_analysis,
                              &markov_priorities, &unreliable_server, &embedded_chain,
                              &renewal_input,     &impatient_callers, &kaufman_roberts,
                              &shared_memory,     &closed_network,    &flow_balance};

bool has_one_source(const Spec& spec, const Station& station) {
  const auto reaches = [](double rate) { return rate > 0; };
  return spec.sources.size() == 1 || (station.feeders.empty() && station.sources.size() == 1) ||
         std::ranges::count_if(station.traffic.by_source, reaches) == 1;
}

/// Whether every kind of item finds the station in the same states.
bool is_seen_alike(const IsolatedStation& isolated) {
  return isolated.poisson && isolated.poisson->by_source && !isolated.poisson->batches &&
         !isolated.station.byte_capacity && isolated.station.when_full != WhenFull::push_out;
}

/// Whether this source's items fare just as all items do, apart from their own service.
bool is_typical(const IsolatedStation& isolated, const Measure& measure) {
  const Station& station = isolated.station;
  if (has_one_source(isolated.spec, station)) return true;
  if (!is_seen_alike(isolated)) return false;
  if (measure.metric == Metric::loss) return true;
  if (measure.metric == Metric::source_loss && !station.patience) return true;
  const bool waits_by_its_work = station.order == Order::shared || station.breakdown;
  return !station.ranks_items() && (station.service_of.empty() || !waits_by_its_work);
}

/// Whether an item's size tells nothing of whether it is lost.
bool loses_all_sizes_alike(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (has_one_size(isolated.spec, station)) return true;
  if (!station.feeders.empty() || station.byte_capacity) return false;
  if (station.sources.size() != 1) return is_seen_alike(isolated);
  const Source& source = isolated.spec.sources[station.sources.front()];
  return !source.arrivals.trace && source.choices.empty();
}

}  // namespace

Solver::Solver(const Spec& spec, const Deadline& deadline)
    : spec_(spec),
      deadline_(deadline),
      features_(features_of(spec)),
      simplified_(with_fewer_features(spec)),
      plain_(simplified_ ? *simplified_ : spec),
      feeds_(poisson_feeds(plain_)),
      chains_(spec, deadline) {}

Solution Solver::solve(const Measure& measure) {
  if (const auto reason = decomposition.why_not(features_)) return {std::nullopt, *reason};
  Solution solution = attempt([&] { return exact_value(measure); });
  if (!solution.exact && measure.is_core()) {
    solution.approximations = approximations_of(plain_, measure, deadline_);
  }
  return solution;
}

Exact Solver::exact_value(Measure measure) {
  const IsolatedStation isolated{spec_, spec_.stations[measure.station], feeds_[measure.station],
                                 deadline_};
  if (measure.metric == Metric::byte_loss && loses_all_sizes_alike(isolated)) {
    measure.metric = Metric::loss;
  }
  const MeasureTraits traits = measure.traits();
  std::optional<Exact> exact;
  if (traits.is_end_to_end) {
    exact = from_end_to_end(measure);
  } else if (traits.subject != MeasureTraits::Subject::first_loss && !measure.phase) {
    exact = traits.at_instant ? unlimited_servers_at(isolated, measure) : by_formulas(measure);
  }
  if (exact) return *exact;
  const bool needs_no_source =
      has_one_source(spec_, isolated.station) ||
      (isolated.station.service_of.empty() && is_typical(isolated, measure));
  if (!traits.is_end_to_end && needs_no_source) measure.source.reset();
  try {
    return chains_.solve(measure);
  } catch (const NoExact& reason) {
    throw NoExact(fmt::format("no formula gives it for this {}, and {}",
                              traits.is_end_to_end ? "source" : "station", reason.what()));
  }
}

std::optional<Exact> Solver::by_formulas(const Measure& measure) {
  const IsolatedStation isolated{plain_, plain_.stations[measure.station], feeds_[measure.station],
                                 deadline_};
  // The formulas take for granted that such items get in, whereas the chain counts them. Those
  // that handle items of several kinds hold only for sources whose items do.
  if (measure.source && !simplified_ &&
      !is_surely_admitted(spec_, *measure.source, measure.station)) {
    return std::nullopt;
  }
  const bool is_of_all = !measure.source || is_typical(isolated, measure);
  for (std::size_t formula = 0; formula < formulas.size(); ++formula) {
    const std::pair key(measure.station, formula);
    if (!profiles_.contains(key)) profiles_.emplace(key, (*formulas[formula])(isolated));
    const std::optional<Profile>& profile = profiles_.at(key);
    if (!profile || !(is_of_all || profile->of_source)) continue;
    std::optional<Exact> exact =
        is_of_all ? value_in(*profile, plain_, measure, deadline_)
                  : value_in(profile->of_source(*measure.source), plain_, measure, deadline_);
    if (!exact) continue;
    exact->method = profile->method;
    return exact;
  }
  return std::nullopt;
}

}  // namespace relsim::queue
