#include "sim/stats/causes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include <fmt/format.h>

namespace relsim {

namespace {

bool can_occur(const Cause& cause) {
  return cause.frequency > 0 && std::isfinite(cause.frequency + cause.column + cause.base);
}

}  // namespace

void CauseList::add_apart(Cause cause) {
  if (can_occur(cause)) apart_.push_back(std::move(cause));
}

std::string roughly(double time) {
  return fmt::format("{:g}", std::strtod(fmt::format("{:.1g}", time).c_str(), nullptr));
}

void CauseList::add(Cause cause) {
  if (!can_occur(cause)) return;
  const auto size = [](double value) { return value > 0 ? std::ilogb(value) : INT32_MIN; };
  const auto [place, is_new] = entries_.try_emplace(
      {size(std::abs(cause.column)), size(cause.base), size(cause.duration), cause.is_persistent},
      Entry{cause, cause.frequency});
  if (is_new) return;
  auto& [merged, named_frequency] = place->second;
  merged.frequency += cause.frequency;
  if (std::abs(cause.column) > std::abs(merged.column)) merged.column = cause.column;
  merged.base = std::max(merged.base, cause.base);
  merged.duration = std::max(merged.duration, cause.duration);
  if (cause.frequency <= named_frequency) return;
  named_frequency = cause.frequency;
  merged.name = std::move(cause.name);
}

Causes CauseList::finish() const {
  if (entries_.empty() && apart_.empty()) return nullptr;
  std::vector<Cause> causes = apart_;
  for (const auto& entry : entries_) causes.push_back(entry.second.merged);
  return std::make_shared<const std::vector<Cause>>(std::move(causes));
}

}  // namespace relsim
