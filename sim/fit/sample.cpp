#include "sim/fit/sample.hpp"

#include <algorithm>

namespace relsim::fit {

Sample::Sample(std::vector<LifeRecord> records) {
  std::sort(records.begin(), records.end(), [](const LifeRecord& a, const LifeRecord& b) {
    return std::pair(end_of(a), a.to) < std::pair(end_of(b), b.to);
  });
  for (const LifeRecord& record : records) {
    const bool is_group = !record.is_exact() && !record.is_censored();
    is_grouped_ = is_grouped_ || is_group;
    units_ += record.count;
    failures_ += record.is_censored() ? 0 : record.count;
    if (!records_.empty() && records_.back().from == record.from &&
        records_.back().to == record.to) {
      records_.back().count += record.count;
    } else if (record.count > 0 || is_group) {
      records_.push_back(record);
    }
  }
}

bool Sample::ends_at_a_failure() const {
  const auto last = std::find_if(records_.rbegin(), records_.rend(),
                                 [](const LifeRecord& record) { return record.is_exact(); });
  return last != records_.rend() && last->from == records_.back().from;
}

double Sample::exposure(double power, double unit) const {
  double sum = 0;
  for (const LifeRecord& record : records_)
    sum += record.count * std::pow(middle_of(record) / unit, power);
  return sum;
}

}  // namespace relsim::fit
