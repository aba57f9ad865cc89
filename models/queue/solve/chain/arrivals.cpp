#include <algorithm>
#include <map>
#include <utility>

#include "models/queue/solve/chain/step.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::queue {
namespace {

/// A chance below this shows in no result.
constexpr double vanishing_chance = 1e-305;

/// Whether every item leaves the state as it is. One that is tagged and lost changes nothing
/// either.
bool changes_nothing(const State& code, const std::vector<std::pair<State, double>>& outcomes,
                     bool is_tagging) {
  const bool may_tag = is_tagging && code.front() == static_cast<int>(Fate::untagged);
  return std::ranges::all_of(outcomes, [&](const auto& outcome) {
    return outcome.first == code ||
           (may_tag && outcome.first.front() == static_cast<int>(Fate::lost));
  });
}

}  // namespace

MarkovNetwork::BatchTail MarkovNetwork::Inlet::after(std::size_t items) const {
  while (batch_tails.size() <= items) {
    const Law batch =
        source.arrivals.random_batch.value_or(Law::constant(source.arrivals.mean_batch()));
    const auto sent = static_cast<double>(batch_tails.size());
    batch_tails.push_back({sent == 0 ? batch.cdf(0.5) : ends_between(batch, sent - 0.5, sent + 0.5),
                           batch.survival(sent + 0.5), batch.excess(sent)});
  }
  return batch_tails[items];
}

void MarkovNetwork::list_source_moves(const NetworkState& from, const Listener& listener) const {
  for (const auto& [source, state, count] : from.senders) {
    const Inlet& inlet = inlets_[static_cast<std::size_t>(source)];
    for (const MarkovSource::Move& move : inlet.timing.from(state)) {
      NetworkState next = from;
      next.add_senders(source, state, -1);
      next.add_senders(source, move.to, 1);
      if (!move.sends) {
        listener.on_move(next, count * move.rate);
      } else if (inlet.source.arrivals.has_batches()) {
        send_batch(std::move(next), inlet, count * move.rate, listener);
      } else {
        send_item(next, inlet, count * move.rate, listener);
      }
    }
  }
}

void MarkovNetwork::send_item(const NetworkState& from, const Inlet& inlet, double rate,
                              const Listener& listener) const {
  for (const Entry& entry : inlet.entries) {
    apply(from, rate * entry.probability, listener, [&](Step& step) { step.enter(inlet, entry); });
  }
}

/// Lets the items in one by one, and keeps the chance of each state that they can lead to. A state
/// that no further item changes takes all the rest of the batch at once.
void MarkovNetwork::send_batch(NetworkState from, const Inlet& inlet, double rate,
                               const Listener& listener) const {
  std::map<State, double> reached{{encode(from), 1}};
  std::vector<std::pair<Event, double>> events;
  std::vector<std::pair<State, double>> outcomes;
  Listener collector{
      [&](NetworkState& next, double chance) { outcomes.emplace_back(encode(next), chance); },
      nullptr, listener.tagging};
  if (listener.on_event) {
    collector.on_event = [&](const Event& event, double chance) {
      events.emplace_back(event, chance);
    };
  }
  // Once items have been lost, a far less likely course of the batch adds nothing to any result.
  double least_chance = vanishing_chance;
  for (std::size_t sent = 0; !reached.empty(); ++sent) {
    deadline_.check();
    const BatchTail tail = inlet.after(sent);
    const double goes_on = tail.goes_on;
    std::map<State, double> next;
    for (const auto& [code, chance] : reached) {
      NetworkState state = decode(code);
      state.segment = from.segment;
      const bool is_deaf = state.has_ended() || state.fate == Fate::alone;
      events.clear();
      outcomes.clear();
      if (!is_deaf && chance * goes_on > least_chance) send_item(state, inlet, 1, collector);
      const bool is_last = changes_nothing(code, outcomes, listener.tagging != nullptr);
      const double items = is_last && !outcomes.empty() ? tail.rest : goes_on;
      for (const auto& [event, share] : events) {
        listener.on_event(event, rate * chance * share * items);
      }
      for (auto& [outcome, share] : outcomes) {
        if (outcome == code)
          least_chance = std::max(least_chance, 1e-20 * chance * share * goes_on);
        if (!is_last) {
          next[std::move(outcome)] += chance * share;
        } else if (outcome != code) {
          NetworkState lost = decode(outcome);
          listener.on_move(lost, rate * chance * share * items);
        }
      }
      const double settles = rate * chance * (is_last ? tail.ends + goes_on : tail.ends);
      if (settles > 0) listener.on_move(state, settles);
    }
    reached = std::move(next);
  }
}

}  // namespace relsim::queue
