#include "models/queue/solve/chain/network_chain.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace relsim::queue {
namespace {

constexpr std::size_t max_network_states = 400'000;
/// A chain with a cut or a timetable is solved several times over.
constexpr std::size_t max_states_with_cut = 40'000;

}  // namespace

NetworkChain::NetworkChain(const Spec& spec, ChainScope scope, const Deadline& deadline)
    : spec_(spec), scope_(std::move(scope)), deadline_(deadline), network_(spec, scope_, deadline) {
  const bool is_cut = scope_.cut > 0;
  const std::size_t limit =
      is_cut || !network_.timetable().empty() ? max_states_with_cut : max_network_states;
  if (network_.min_states() > static_cast<double>(limit)) {
    throw NoExact(fmt::format("the Markov chain {} more than {} states",
                              is_cut ? "for unlimited places needs" : "has", limit));
  }
  process_ = process_of(network_, limit, deadline);
}

std::string NetworkChain::method() const {
  return process_->description() + (scope_.cut > 0 ? " and a negligible rest" : "");
}

Exact NetworkChain::share(double yes, double no) const {
  if (yes + no == 0) throw NoExact("in the long run no such item arrives");
  return Exact::of(probability_of(yes, no), method());
}

NetworkChain::Answer NetworkChain::at_instant(const Measure& measure) {
  enum Observed : std::size_t { yes, no, items, at_cut };
  const std::size_t station = *scope_.position_of(measure.station);
  const std::vector<double> means = process_->at(
      measure.argument, station, [&](const NetworkState& state) -> std::vector<double> {
        const double inside = state.has_ended() ? 0 : state.stations[station].items();
        const bool holds = scope_.stops_at_loss ? state.has_ended() : inside == 0;
        return {holds ? 1.0 : 0, holds ? 0 : 1.0, inside, network_.is_at_cut(state) ? 1.0 : 0};
      });
  return {measure.traits().is_probability() ? Exact::of({means[yes], means[no]}, method())
                                            : exact(means[items]),
          means[at_cut]};
}

void NetworkChain::sum_long_run() {
  if (failure_) throw NoExact(*failure_);
  if (!sums_.stations.empty()) return;
  try {
    LongRunSums sums = process_->long_run();
    for (const StationSums& station : sums.stations) {
      if (station.blocked > 0 &&
          station.all.rate(Event::Kind::unblocked) <= process_->least_value()) {
        throw NoExact("the stations end in a deadlock");
      }
    }
    sums_ = std::move(sums);
  } catch (const NoExact& reason) {
    failure_ = reason.what();
    throw;
  }
}

double NetworkChain::chance_at_cut() {
  sum_long_run();
  return sums_.at_cut;
}

NetworkChain::Answer NetworkChain::unchecked_answer(const Measure& measure) {
  using Subject = MeasureTraits::Subject;
  const MeasureTraits traits = measure.traits();
  if (traits.at_instant) return at_instant(measure);
  if (traits.subject == Subject::first_loss) {
    const auto [time, at_cut] = process_->time_to_end();
    return {exact(time), at_cut / time};
  }
  sum_long_run();
  return {traits.is_end_to_end                  ? of_source(measure)
          : traits.subject == Subject::arrivals ? of_arrivals(measure)
          : traits.subject == Subject::waits    ? of_waits(measure)
                                                : of_contents(measure),
          sums_.at_cut};
}

NetworkChain::Answer NetworkChain::answer(const Measure& measure) {
  Answer answer = unchecked_answer(measure);
  const double smaller = std::min(answer.exact.value, answer.exact.complement.value_or(1));
  if (smaller < process_->least_value() && !measure.traits().is_quantile()) {
    throw NoExact("the value is too small for a chain with phases of fixed length");
  }
  return answer;
}

}  // namespace relsim::queue
