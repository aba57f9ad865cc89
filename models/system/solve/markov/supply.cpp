#include "models/system/solve/markov/immediate_transitions.hpp"

// Demands, orders and deliveries of stocks.

namespace relsim::system::solver {
namespace {

int order_size(const Stock& stock) { return stock.reorder ? stock.reorder->quantity : 1; }

}  // namespace

void ImmediateTransitions::refill(std::size_t stock) {
  const List shelf{Role::shelf, stock};
  const int missing = std::max(0, spec_.stocks[stock].spares - state_.count(shelf));
  events_.spares_bought.emplace_back(stock, missing + state_.count({Role::waiting, stock}));
  while (!state_[{Role::waiting, stock}].empty()) receive_spare(stock);
  state_.clear(shelf);
  state_.add(shelf, {}, spec_.stocks[stock].spares);
}

void ImmediateTransitions::demand(std::size_t stock, int who) {
  const List waiting{Role::waiting, stock};
  if (who == outsider && spec_.stocks[stock].loses_demands &&
      state_[{Role::shelf, stock}].empty()) {
    events_.lost_demands.push_back(stock);
    if (layout_.use.until_wait_at == stock) state_.append(waiting, {outsider});
    return;
  }
  events_.demands.push_back(stock);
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
    seek_repairer(customer);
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
  events_.spares_bought.emplace_back(stock, order_size(spec_.stocks[stock]));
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
