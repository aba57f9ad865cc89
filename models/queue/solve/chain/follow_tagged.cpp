#include <algorithm>
#include <stdexcept>

#include "models/queue/solve/chain/markov_network.hpp"

namespace relsim::queue {

TaggedPlace TaggedPlace::in(const NetworkState& state) {
  for (std::size_t station = 0; station < state.stations.size(); ++station) {
    for (const bool is_in_line : {false, true}) {
      const Contents& contents = state.stations[station];
      const std::vector<Group>& groups = is_in_line ? contents.line : contents.servers;
      for (std::size_t group = 0; group < groups.size(); ++group) {
        if (groups[group].item.is_tagged) return {station, is_in_line, group};
      }
    }
  }
  throw std::logic_error("the tagged item is nowhere");
}

void MarkovNetwork::follow_tagged(NetworkState& state, const Tagging& tagging) const {
  const TaggedPlace place = TaggedPlace::in(state);
  const MarkovStation& rules = stations_[place.station];
  const bool waits = place.is_in_line && !rules.is_shared();
  Contents& contents = state.stations[place.station];
  const Item item = (place.is_in_line ? contents.line : contents.servers)[place.group].item;
  const bool ends_at_start = tagging.until == Tagging::Until::service_begins;
  if (ends_at_start && (!waits || item.patience == Item::has_begun)) {
    state.fate = Fate::served;
    return;
  }

  const Station& station = rules.station();
  const Surroundings& around = surroundings_[place.station];
  const ItemClass& own = classes_[item.label];
  const bool goes_on = tagging.until == Tagging::Until::leaves_network &&
                       (own.onward.size() > 1 || own.onward.front().label != no_item);
  if (goes_on || around.can_be_blocked || rules.is_shared()) return;

  const bool preempts = station.order == Order::preemptive && around.has_ranks;
  const bool pushes_out = station.when_full == WhenFull::push_out && around.has_ranks;
  const bool is_outranked = own.rank > around.most_urgent;
  const bool can_be_passed =
      station.order == Order::lifo || (station.obeys_priority() ? is_outranked : pushes_out);
  const bool meets_later_items =
      (preempts && (is_outranked || !station.phases.empty())) || (waits && can_be_passed);
  // Those behind it still matter if they take room from those that would pass it, or a server
  // from which they would be displaced before it.
  const bool ignores_those_behind =
      !station.can_fill() && !around.feeds_back &&
      (!preempts || (station.phases.empty() && (ends_at_start || station.servers == 1)));
  if (meets_later_items && !ignores_those_behind) return;
  contents.line.resize(waits ? place.group + 1 : 0);
  if (meets_later_items) return;

  state.fate = Fate::alone;
  state.senders.clear();
  for (Contents& other : state.stations) {
    if (&other != &contents) other = {};
  }
  if (waits) return;
  for (Group& server : contents.servers) {
    if (!server.item.is_tagged) server = {.count = server.count};
  }
}

}  // namespace relsim::queue
