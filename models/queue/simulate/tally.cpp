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

bool is_of_one_source(const Measure& measure) {
  return measure.source && !measure.traits().is_end_to_end;
}

}  // namespace

Tally::Details& Tally::details() {
  if (!details_) details_ = std::make_unique<Details>();
  return *details_;
}

void Tally::Group::add_wait(double wait, double rounding) {
  for (auto& [limit, count] : tails) count += wait > limit + rounding ? 1 : 0;
  if (waits) waits->add(wait);
}

void Tally::Group::clear() {
  flow = {};
  clear_rows(tails);
  clear_rows(late_starts);
  started = never_started = 0;
  if (waits) waits->clear();
}

Tally::Group& Tally::group_of(const Measure& measure) const {
  if (measure.phase) return *find_in(details_->phases, *measure.phase);
  return is_of_one_source(measure) ? *find_in(details_->sources, *measure.source) : details_->all;
}

void Tally::watch(const Measure& measure, double rounding) {
  if (is_of_one_source(measure)) watch_source(*measure.source);
  if (measure.phase) add_row(details().phases, *measure.phase);
  const MeasureTraits traits = measure.traits();
  timed_ |= traits.subject == MeasureTraits::Subject::content ||
            traits.subject == MeasureTraits::Subject::servers;
  if (measure.metric == Metric::state) add_row(details().states, measure.items());
  if (measure.metric == Metric::in_system_quantile) details().keeps_occupancy = true;
  if (measure.metric != Metric::service_level && !traits.needs_each_wait()) return;
  details().rounding = rounding;
  Group& group = group_of(measure);
  if (traits.is_quantile()) {
    group.waits.emplace();
  } else {
    add_row(traits.needs_each_wait() ? group.tails : group.late_starts, measure.argument);
  }
}

void Tally::watch_source(std::size_t source) { add_row(details().sources, source); }

void Tally::clear() {
  all_ = {};
  busy_time_ = queue_time_ = scheduled_time_ = blocked_time_ = blocked_ticks_ = 0;
  if (!details_) return;
  clear_rows(details_->states);
  details_->occupancy.clear();
  details_->all.clear();
  for (auto& [source, group] : details_->sources) group.clear();
  for (auto& [phase, group] : details_->phases) group.clear();
}

const Flow& Tally::flow(std::optional<std::size_t> source) const {
  return source ? find_in(details_->sources, *source)->flow : all_;
}

const Flow& Tally::flow_of(const Measure& measure) const {
  return measure.phase || is_of_one_source(measure) ? group_of(measure).flow : all_;
}

double Tally::time_holding(std::int64_t items) const { return *find_in(details_->states, items); }

double Tally::waits_beyond(const Measure& measure) const {
  return *find_in(group_of(measure).tails, measure.argument);
}

double Tally::late_starts(const Measure& measure) const {
  Group& group = group_of(measure);
  return *find_in(group.late_starts, measure.argument) + group.never_started;
}

double Tally::open_starts(const Measure& measure) const {
  const Group& group = group_of(measure);
  return flow_of(measure).arrived - group.started - group.never_started;
}

void Tally::add_values_to(Histogram& histogram, const Measure& measure) const {
  if (measure.metric != Metric::in_system_quantile)
    return histogram.merge(*group_of(measure).waits);
  for (std::size_t items = 0; items < details_->occupancy.size(); ++items) {
    const double time = details_->occupancy[items];
    if (time > 0) histogram.add(static_cast<double>(items), time);
  }
}

void Tally::add_totals(const Flow& flow) {
  all_ = {all_.arrived + flow.arrived, all_.lost + flow.lost, all_.served + flow.served,
          all_.wait + flow.wait, all_.service + flow.service};
  add_item_time(flow.wait, flow.service);
}

void Tally::add_time_in_state(double time, std::int64_t items) {
  if (double* sum = find_in(details_->states, items)) *sum += time;
  if (!details_->keeps_occupancy) return;
  std::vector<double>& occupancy = details_->occupancy;
  if (items >= std::ssize(occupancy)) occupancy.resize(static_cast<std::size_t>(items) + 1);
  occupancy[static_cast<std::size_t>(items)] += time;
}

template <class Change>
void Tally::change_groups(Belonging who, const Change& change) {
  if (!details_) return;
  change(details_->all);
  if (Group* own = find_in(details_->sources, who.source)) change(*own);
  if (Group* own = find_in(details_->phases, who.phase)) change(*own);
}

void Tally::add_arrival_in_detail(Belonging who, double size, bool lost) {
  change_groups(who, [&](Group& group) {
    ++group.flow.arrived;
    group.flow.bytes_arrived += size;
    if (!lost) return;
    ++group.flow.lost;
    ++group.never_started;
    group.flow.bytes_lost += size;
  });
}

void Tally::add_start_in_detail(Belonging who, double wait) {
  change_groups(who, [&](Group& group) {
    ++group.started;
    for (auto& [limit, count] : group.late_starts)
      count += wait > limit + details_->rounding ? 1 : 0;
  });
}

void Tally::add_served_in_detail(const Job& job, std::size_t phase) {
  change_groups({job.item.source, phase}, [&](Group& group) {
    group.flow.add_served(job);
    group.add_wait(job.wait, details_->rounding);
  });
}

void Tally::add_abandoned(Belonging who, double wait) {
  ++all_.abandoned;
  all_.wait += wait;
  change_groups(who, [&](Group& group) {
    ++group.flow.abandoned;
    ++group.never_started;
    group.flow.wait += wait;
    group.add_wait(wait, details_->rounding);
  });
}

void Tally::add_late_loss(Belonging who, double size, bool has_begun) {
  ++all_.lost;
  all_.bytes_lost += size;
  change_groups(who, [&](Group& group) {
    ++group.flow.lost;
    group.flow.bytes_lost += size;
    group.never_started += has_begun ? 0 : 1;
  });
}

Fraction observed(const Measure& measure, const Station& station, const Tally& tally, double time) {
  const Flow& flow = tally.flow_of(measure);
  const auto of_servers = [&](double busy) -> Fraction {
    if (station.phases.empty()) return {busy / station.mean_servers(), time};
    return {busy / station.mean_servers(), tally.scheduled_time() / station.mean_servers()};
  };
  switch (measure.metric) {
    case Metric::loss:
    case Metric::source_loss:
      return {flow.lost, flow.arrived};
    case Metric::byte_loss:
      return {flow.bytes_lost, flow.bytes_arrived};
    case Metric::abandoned:
      return {flow.abandoned, flow.arrived};
    case Metric::service_level:
      return {tally.late_starts(measure), flow.arrived};
    case Metric::throughput:
    case Metric::source_throughput:
      return {flow.served, time};
    case Metric::state:
      return {tally.time_holding(measure.items()), time};
    case Metric::busy_servers:
      return {tally.busy_time(), time};
    case Metric::utilization:
      if (!station.clocked()) return of_servers(tally.busy_time());
      return {(flow.served + tally.blocked_ticks()) * station.service.mean(), time};
    case Metric::blocked:
      return of_servers(tally.blocked_time());
    case Metric::queue_length:
      return {tally.queue_time(), time};
    case Metric::in_system:
      return {tally.queue_time() + tally.busy_time(), time};
    case Metric::in_system_quantile:
      return {0, time};
    case Metric::wait:
      return {flow.wait, flow.left()};
    case Metric::sojourn:
    case Metric::source_sojourn:
      return {flow.wait + flow.service, flow.left()};
    case Metric::wait_offered:
      return {flow.wait, flow.arrived};
    case Metric::wait_exceeds:
    case Metric::source_sojourn_exceeds:
      return {tally.waits_beyond(measure), flow.left()};
    default:
      return {0, flow.left()};
  }
}

}  // namespace relsim::queue
