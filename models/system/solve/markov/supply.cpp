#include "models/system/solve/markov/immediate_transitions.hpp"

// The way of a failed unit through inspection, stock and crew.

namespace relsim::system::solver {
namespace {

int order_size(const Stock& stock) { return stock.reorder ? stock.reorder->quantity : 1; }

NodeId part_of(const Item& job) { return static_cast<NodeId>(job.who); }

}  // namespace

void ImmediateTransitions::end_period() {
  for (const std::size_t stock : layout_.module.stocks) {
    if (!spec_.stocks[stock].refill_every) continue;
    while (!state_[{Role::waiting, stock}].empty()) receive_spare(stock);
    state_.clear({Role::shelf, stock});
    state_.add({Role::shelf, stock}, {}, spec_.stocks[stock].spares);
  }
  for (const NodeId part : layout_.parts()) {
    for (int found = state_.count({Role::unnoticed, part}); found > 0; --found) {
      state_.take({Role::unnoticed, part});
      seek_spare(part);
    }
  }
}

void ImmediateTransitions::seek_spare(NodeId part) {
  if (const auto stock = spec_.parts[part].stock) {
    demand(*stock, static_cast<int>(part));
  } else {
    seek_repairer(part);
  }
}

void ImmediateTransitions::seek_repairer(NodeId part) {
  const Phases& repair = layout_.phases(Timer::repair, part);
  if (!layout_.shares_crew(part)) {
    if (const int phase = repair.first(chance_); phase != Phases::over) {
      state_.add({Role::repairing, part}, {0, phase});
    } else {
      repaired(part);
    }
    return;
  }
  const std::size_t crew = *spec_.parts[part].crew;
  int ahead = 0;
  for (const StateEncoding::Run& run : state_[{Role::queue, crew}]) {
    if (spec_.crews[crew].order == Crew::Order::fifo ||
        spec_.parts[part_of(run.item)].priority <= spec_.parts[part].priority) {
      ahead += run.count;
    }
  }
  const int phase = layout_.preempts(crew) ? repair.first(chance_) : 0;
  state_.insert({Role::queue, crew}, ahead, {static_cast<int>(part), phase});
  start_repairs(crew);
}

void ImmediateTransitions::start_repairs(std::size_t crew) {
  const List queue{Role::queue, crew};
  const int hands = spec_.crews[crew].size;
  if (layout_.preempts(crew)) {
    int position = 0;
    for (std::size_t run = 0; run < state_[queue].size() && position < hands;) {
      if (state_[queue][run].item.phase != Phases::over) {
        position += state_[queue][run++].count;
      } else {
        repaired(part_of(state_.take(queue, position)));
        run = 0;
        position = 0;
      }
    }
    return;
  }
  while (!state_[queue].empty() && state_.count({Role::at_work, crew}) < hands) {
    Item job = state_.take(queue);
    job.phase = layout_.phases(Timer::repair, part_of(job)).first(chance_);
    if (job.phase == Phases::over) {
      repaired(part_of(job));
    } else {
      state_.add({Role::at_work, crew}, job);
    }
  }
}

void ImmediateTransitions::demand(std::size_t stock, int who) {
  events_.demands.push_back(stock);
  const List waiting{Role::waiting, stock};
  if (!state_[{Role::shelf, stock}].empty()) {
    state_.take({Role::shelf, stock});
    hand_over(who);
  } else if (!is_kit(spec_.stocks[stock])) {
    state_.append(waiting, {who});
  } else if (who != outsider || state_[waiting].empty()) {
    // At an empty kit all wait for ever. One outsider is enough to show that it has run out.
    state_.append(waiting, {outsider});
  }
  if (spec_.stocks[stock].reorder) {
    reorder(stock);
  } else if (spec_.stocks[stock].resupply) {
    order(stock);
  }
}

void ImmediateTransitions::hand_over(int customer) {
  if (customer == outsider) return;
  if (customer >= 0) {
    seek_repairer(static_cast<NodeId>(customer));
    return;
  }
  const auto stock = static_cast<std::size_t>(stock_as_customer(0) - customer);
  state_.add({Role::gathered, stock});
  if (state_.count({Role::gathered, stock}) < order_size(spec_.stocks[stock])) return;
  state_.clear({Role::gathered, stock});
  ship(stock);
}

void ImmediateTransitions::reorder(std::size_t stock) {
  const auto count = [&](Role role) { return state_.count({role, stock}); };
  const Stock::Reorder& rule = *spec_.stocks[stock].reorder;
  while (count(Role::shelf) + count(Role::on_order) - count(Role::waiting) <= rule.at) {
    state_.add({Role::on_order, stock}, {}, rule.quantity);
    order(stock);
  }
}

void ImmediateTransitions::order(std::size_t stock) {
  const auto supplier = spec_.stocks[stock].from;
  if (!supplier) {
    ship(stock);
    return;
  }
  for (int spare = 0; spare < order_size(spec_.stocks[stock]); ++spare) {
    demand(*supplier, stock_as_customer(stock));
  }
}

void ImmediateTransitions::ship(std::size_t stock) {
  state_.add({Role::ordered, stock});
  start_orders(stock);
}

void ImmediateTransitions::start_orders(std::size_t stock) {
  const auto channels = spec_.stocks[stock].channels;
  while (!state_[{Role::ordered, stock}].empty() &&
         (!channels || state_.count({Role::arriving, stock}) < *channels)) {
    state_.take({Role::ordered, stock});
    const int phase = layout_.phases(Timer::resupply, stock).first(chance_);
    if (phase == Phases::over) {
      delivered(stock);
    } else {
      state_.add({Role::arriving, stock}, {0, phase});
    }
  }
}

void ImmediateTransitions::delivered(std::size_t stock) {
  for (int spare = 0; spare < order_size(spec_.stocks[stock]); ++spare) {
    if (spec_.stocks[stock].reorder) state_.take({Role::on_order, stock});
    receive_spare(stock);
  }
}

void ImmediateTransitions::receive_spare(std::size_t stock) {
  if (state_[{Role::waiting, stock}].empty()) {
    state_.add({Role::shelf, stock});
  } else {
    hand_over(state_.take({Role::waiting, stock}).who);
  }
}

}  // namespace relsim::system::solver
