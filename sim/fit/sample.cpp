#include "sim/fit/sample.hpp"

#include <algorithm>
#include <tuple>

namespace relsim::fit {

Sample::Sample(std::vector<LifeRecord> records) {
  const auto order = [](const LifeRecord& record) {
    return std::tuple(end_of(record), record.to, record.from, record.entry);
  };
  const auto is_before = [&](const LifeRecord& a, const LifeRecord& b) {
    return order(a) < order(b);
  };
  if (!std::is_sorted(records.begin(), records.end(), is_before))
    std::sort(records.begin(), records.end(), is_before);
  for (const LifeRecord& record : records) {
    const bool is_group = !record.is_exact() && !record.is_censored();
    is_grouped_ = is_grouped_ || is_group;
    units_ += record.count;
    failures_ += record.is_censored() ? 0 : record.count;
    if (record.entry > 0 && record.count > 0) entries_.push_back({record.entry, record.count});
    if (!records_.empty() && order(records_.back()) == order(record)) {
      records_.back().count += record.count;
    } else if (record.count > 0 || is_group) {
      records_.push_back(record);
    }
  }
  std::ranges::sort(entries_, {}, &Entry::age);
  observe_order();
}

void Sample::observe_order() {
  const LifeRecord* before = nullptr;
  const LifeRecord* last_failure = nullptr;
  const auto is_alike = [](const LifeRecord* a, const LifeRecord& b) {
    return a != nullptr && a->from == b.from && a->to == b.to;
  };
  for (const LifeRecord& record : records_) {
    if (!record.is_censored() && record.count > 0) {
      failure_spans_ += is_alike(last_failure, record) ? 0 : 1;
      last_failure = &record;
    }
    if (is_grouped_ && !record.is_censored() && !is_alike(before, record)) {
      const auto entry = std::ranges::upper_bound(entries_, record.from, {}, &Entry::age);
      is_irregular_ = is_irregular_ || record.is_exact() ||
                      (before != nullptr && end_of(*before) > record.from) ||
                      (entry != entries_.end() && entry->age < record.to);
    }
    before = &record;
  }
}

bool Sample::ends_at_a_failure() const {
  const auto last = std::find_if(records_.rbegin(), records_.rend(),
                                 [](const LifeRecord& record) { return record.is_exact(); });
  return last != records_.rend() && last->from == records_.back().from && !is_truncated();
}

double Sample::first_failure() const {
  const auto first = std::ranges::find_if(
      records_, [](const LifeRecord& record) { return !record.is_censored() && record.count > 0; });
  return first == records_.end() ? INFINITY : first->to;
}

double Sample::exposure(double power, double unit) const {
  double sum = 0;
  for (const LifeRecord& record : records_) {
    const double before = record.entry > 0 ? std::pow(record.entry / unit, power) : 0;
    sum += record.count * (std::pow(middle_of(record) / unit, power) - before);
  }
  return sum;
}

Sample Sample::shifted(double shift) const {
  std::vector<LifeRecord> records;
  records.reserve(records_.size());
  for (const auto& [from, to, count, entry] : records_) {
    if (count == 0 && to <= shift) continue;
    records.push_back(
        {std::max(from - shift, 0.0), to - shift, count, std::max(entry - shift, 0.0)});
  }
  return Sample(std::move(records));
}

}  // namespace relsim::fit
