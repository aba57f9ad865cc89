#include <algorithm>
#include <limits>

#include "models/queue/read/keys.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::queue {

Law read_time_or_law(const Field& field) {
  return field.is_scalar() ? Law::constant(field.time()) : read_law(field);
}

std::vector<Field> phase_entries(const Field& phases) {
  constexpr std::size_t max_phases = 10'000;
  std::vector<Field> entries = phases.entries();
  if (entries.empty()) phases.fail("`phases` is empty; give at least one, or remove it");
  check_limit(phases.key_place(), entries.size(), max_phases, "phases");
  Names names("phase");
  for (const Field& entry : entries) names.add(entry.key(), entry.key_place());
  return entries;
}

void check_that_phases_last(const Field& phases, const std::vector<const Law*>& lengths) {
  const auto lasts = [](const Law* law) {
    return law->survival(std::numeric_limits<double>::min()) >= 1e-6;
  };
  if (std::ranges::none_of(lengths, lasts)) {
    phases.fail("no phase lasts any time, so time could not advance; make one longer");
  }
}

}  // namespace relsim::queue
