#include "models/system/simulate/inventory.hpp"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "sim/random/conditional.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_entries = 4'000'000;

[[noreturn]] void fail_unbounded(const Spec& spec, const Stock& stock) {
  throw InputError(spec.measures.front().place,
                   fmt::format("the stock `{}` has more than {} demands or orders open at once; "
                               "resupply it faster, or measure over a shorter time",
                               stock.name, max_entries));
}

}  // namespace

void Inventory::restart(Clock& clock) {
  served.clear();
  for (Index id = 0; id < stocks_.size(); ++id) {
    State& state = stocks_[id];
    state.waiting.clear();
    state.orders.clear();
    state = {.on_hand = layout_->spec.stocks[id].spares,
             .waiting = std::move(state.waiting),
             .orders = std::move(state.orders)};
  }
  for (Index id = 0; id < stocks_.size(); ++id) {
    const Stock& stock = layout_->spec.stocks[id];
    if (stock.refill_every) clock.set_after(layout_->stocks[id].refill, *stock.refill_every);
    if (stock.reorder) reorder(id, clock);
  }
}

void Inventory::rebase(double origin) {
  for (State& state : stocks_) {
    state.last_instant -= origin;
    for (Order& order : state.orders) order.due = std::max(0.0, order.due - origin);
  }
}

void Inventory::redraw(Stream& stream, Clock& clock) {
  for (Index id = 0; id < stocks_.size(); ++id) {
    std::vector<Order>& orders = stocks_[id].orders;
    if (orders.empty()) continue;
    for (Order& order : orders) {
      const double age = order.length - (order.due - clock.now);
      const auto length = relsim::redraw(clock.draws->resupply(id), {order.length, age},
                                         clock.resolution(), stream);
      if (length) order = {clock.now + (*length - age), *length};
    }
    std::make_heap(orders.begin(), orders.end(), std::greater<>());
    clock.calendar.set(layout_->stocks[id].delivery, orders.front().due);
  }
}

int Inventory::order_size(Index stock) const {
  const auto& reorder = layout_->spec.stocks[stock].reorder;
  return reorder ? reorder->quantity : 1;
}

void Inventory::demand(Index stock, const Demand& demand, Clock& clock) {
  const Stock& rules = layout_->spec.stocks[stock];
  State& state = stocks_[stock];
  ++state.demands;
  if (state.on_hand > 0) {
    --state.on_hand;
    trace(stock, "gives a spare", clock);
    meet(demand, clock);
  } else {
    ++state.backorders;
    ++state.shortages;
    state.just_come = state.last_instant == clock.now ? state.just_come + 1 : 1;
    state.last_instant = clock.now;
    const bool like_the_last = state.backorders > 1 && state.waiting.back().unit == demand.unit &&
                               state.waiting.back().stock == demand.stock;
    if (like_the_last) {
      ++state.waiting.back().count;
    } else {
      state.waiting.push_back(demand);
      if (state.waiting.size() > max_entries) fail_unbounded(layout_->spec, rules);
    }
    trace(stock, "is out of spares", clock);
  }
  if (rules.reorder) {
    reorder(stock, clock);
  } else if (rules.resupply) {
    place_order(stock, clock);
  }
}

void Inventory::demand_from_outside(Index stock, Clock& clock) {
  State& state = stocks_[stock];
  if (state.on_hand > 0 || !layout_->spec.stocks[stock].loses_demands)
    return demand(stock, {}, clock);
  ++state.demands;
  ++state.shortages;
  trace(stock, "loses a demand", clock);
}

void Inventory::meet(const Demand& demand, Clock& clock) {
  if (demand.unit != no_index) served.push_back(demand.unit);
  if (demand.stock == no_index) return;
  State& customer = stocks_[demand.stock];
  if (++customer.gathered < order_size(demand.stock)) return;
  customer.gathered = 0;
  ++customer.unstarted;
  start_orders(demand.stock, clock);
}

void Inventory::meet_waiting(Index stock, Clock& clock) {
  State& state = stocks_[stock];
  for (; state.backorders > 0 && state.on_hand > 0; --state.backorders, --state.on_hand) {
    if (state.last_instant == clock.now && state.backorders <= state.just_come) {
      --state.just_come;
      --state.shortages;
    }
    Demand& first = state.waiting[state.first_waiting];
    if (--first.count == 0) ++state.first_waiting;
    meet(first, clock);
  }
  if (2 * state.first_waiting >= state.waiting.size()) {
    state.waiting.erase(state.waiting.begin(),
                        state.waiting.begin() + static_cast<std::ptrdiff_t>(state.first_waiting));
    state.first_waiting = 0;
  }
}

void Inventory::reorder(Index stock, Clock& clock) {
  const State& state = stocks_[stock];
  const int reorder_point = layout_->spec.stocks[stock].reorder->at;
  while (state.on_hand + state.on_order - state.backorders <= reorder_point)
    place_order(stock, clock);
}

void Inventory::place_order(Index stock, Clock& clock) {
  const int size = order_size(stock);
  stocks_[stock].on_order += size;
  stocks_[stock].bought += size;
  if (const auto& source = layout_->spec.stocks[stock].from) {
    for (int i = 0; i < size; ++i) demand(static_cast<Index>(*source), {.stock = stock}, clock);
  } else {
    ++stocks_[stock].unstarted;
    start_orders(stock, clock);
  }
}

void Inventory::start_orders(Index stock, Clock& clock) {
  const Stock& rules = layout_->spec.stocks[stock];
  State& state = stocks_[stock];
  for (; state.unstarted > 0; --state.unstarted) {
    if (rules.channels && std::ssize(state.orders) == *rules.channels) break;
    const double length = clock.draws->resupply(stock).next();
    state.orders.push_back({clock.now + length, length});
    std::push_heap(state.orders.begin(), state.orders.end(), std::greater<>());
    if (state.orders.size() > max_entries) fail_unbounded(layout_->spec, rules);
  }
  clock.calendar.set(layout_->stocks[stock].delivery,
                     state.orders.empty() ? never : state.orders.front().due);
}

void Inventory::deliver(Index stock, Clock& clock) {
  State& state = stocks_[stock];
  std::pop_heap(state.orders.begin(), state.orders.end(), std::greater<>());
  state.orders.pop_back();
  start_orders(stock, clock);
  state.on_order -= order_size(stock);
  state.on_hand += order_size(stock);
  meet_waiting(stock, clock);
  trace(stock, "gets a delivery", clock);
}

void Inventory::refill(Index stock, Clock& clock) {
  const Stock& rules = layout_->spec.stocks[stock];
  clock.set_after(layout_->stocks[stock].refill, *rules.refill_every);
  State& state = stocks_[stock];
  const std::int64_t wanted = state.backorders + rules.spares;
  state.bought += std::max<std::int64_t>(0, wanted - state.on_hand);
  state.on_hand = wanted;
  meet_waiting(stock, clock);
  trace(stock, "is refilled", clock);
  if (rules.reorder) reorder(stock, clock);
}

void Inventory::trace(Index stock, std::string_view event, const Clock& clock) const {
  if (clock.tracer == nullptr) return;
  const State& state = stocks_[stock];
  clock.trace(layout_->spec.stocks[stock].name, event,
              fmt::format("{} on the shelf, {} waiting", state.on_hand, state.backorders));
}

}  // namespace relsim::system
