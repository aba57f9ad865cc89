#include "models/queue/simulate/tally.hpp"

namespace relsim::queue {
namespace {

template <class Table, class Key>
auto position_in(Table& table, Key key) {
  return std::ranges::lower_bound(table, key, {}, [](const auto& row) { return row.first; });
}

template <class Table, class Key>
auto* find_in(Table& table, Key key) {
  const auto row = position_in(table, key);
  return row != table.end() && row->first == key ? &row->second : nullptr;
}

template <class Table, class Key>
void add_row(Table& table, Key key) {
  if (find_in(table, key) == nullptr) table.insert(position_in(table, key), {key, {}});
}

template <class Table>
void clear_rows(Table& table) {
  for (auto& row : table) row.second = {};
}

}  // namespace

Tally::Details& Tally::details() {
  if (!details_) details_ = std::make_unique<Details>();
  return *details_;
}

void Tally::watch(const Measure& measure, double rounding) {
  if (measure.source) watch_source(*measure.source);
  switch (measure.metric) {
    case Metric::state:
      add_row(details().states, measure.items());
      [[fallthrough]];
    case Metric::busy_servers:
    case Metric::utilization:
    case Metric::queue_length:
    case Metric::in_system:
      timed_ = true;
      break;
    case Metric::wait_exceeds:
      add_row(details().tails, measure.argument);
      details().rounding = rounding;
      break;
    case Metric::wait_quantile:
      details().waits.emplace();
      break;
    default:
      break;
  }
}

void Tally::watch_source(std::size_t source) { add_row(details().sources, source); }

void Tally::clear() {
  all_ = {};
  busy_time_ = queue_time_ = 0;
  if (!details_) return;
  clear_rows(details_->states);
  clear_rows(details_->sources);
  clear_rows(details_->tails);
  if (details_->waits) details_->waits->clear();
}

const Flow& Tally::flow(std::optional<std::size_t> source) const {
  return source ? *find_in(details_->sources, *source) : all_;
}

double Tally::time_holding(std::int64_t items) const { return *find_in(details_->states, items); }

double Tally::waits_beyond(double limit) const { return *find_in(details_->tails, limit); }

void Tally::add_totals(const Flow& flow) {
  all_ = {all_.arrived + flow.arrived, all_.lost + flow.lost, all_.served + flow.served,
          all_.wait + flow.wait, all_.service + flow.service};
  queue_time_ += flow.wait;
  busy_time_ += flow.service;
}

void Tally::add_time_in_state(double time, std::int64_t items) {
  if (double* sum = find_in(details_->states, items)) *sum += time;
}

void Tally::add_arrival_in_detail(std::size_t source, bool lost) {
  if (Flow* own = find_in(details_->sources, source)) {
    ++own->arrived;
    if (lost) ++own->lost;
  }
}

void Tally::add_served_in_detail(const Job& job) {
  if (Flow* own = find_in(details_->sources, job.source)) own->add_served(job);
  for (auto& [limit, count] : details_->tails)
    count += job.wait > limit + details_->rounding ? 1 : 0;
  if (details_->waits) details_->waits->add(job.wait);
}

Fraction observed(const Measure& measure, const Station& station, const Tally& tally, double time) {
  const Flow& flow = tally.flow(measure.source);
  switch (measure.metric) {
    case Metric::loss:
      return {flow.lost, flow.arrived};
    case Metric::throughput:
      return {flow.served, time};
    case Metric::state:
      return {tally.time_holding(measure.items()), time};
    case Metric::busy_servers:
      return {tally.busy_time(), time};
    case Metric::utilization:
      if (station.clocked()) return {flow.served * station.service.mean(), time};
      return {tally.busy_time() / static_cast<double>(station.servers), time};
    case Metric::queue_length:
      return {tally.queue_time(), time};
    case Metric::in_system:
      return {tally.queue_time() + tally.busy_time(), time};
    case Metric::wait:
      return {flow.wait, flow.served};
    case Metric::sojourn:
      return {flow.wait + flow.service, flow.served};
    case Metric::wait_offered:
      return {flow.wait, flow.arrived};
    case Metric::wait_exceeds:
      return {tally.waits_beyond(measure.argument), flow.served};
    default:
      return {0, flow.served};
  }
}

}  // namespace relsim::queue
