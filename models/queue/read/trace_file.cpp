#include "models/queue/read/trace_file.hpp"

#include <map>
#include <mutex>
#include <string>
#include <utility>

#include "sim/input/named_table.hpp"
#include "sim/input/trace/trace_rows.hpp"

namespace relsim::queue {

std::shared_ptr<const Trace> read_named_trace(const Field& field) {
  using Traces = std::map<std::string, std::shared_ptr<const Trace>>;
  // All places in one loaded document share their `source`, which thus stands for the scenario.
  static std::map<std::weak_ptr<const std::string>, Traces, std::owner_less<>> scenarios;
  static std::mutex mutex;

  const Field name = field.is_map() ? field.keys({"file", "columns", "sheet"})["file"] : field;
  csv::Source source{"", (name.scope().folder / name.text()).string(), name.scope().time_unit,
                     read_choices(field)};
  std::string key = source.file + '\0' + source.choices.sheet.value_or("");
  for (const auto& [heading, role, place] : source.choices.columns) {
    key.append(1, '\0').append(heading).append(1, '\0').append(role);
  }
  const std::scoped_lock lock(mutex);
  std::erase_if(scenarios, [](const auto& entry) { return entry.first.expired(); });
  std::shared_ptr<const Trace>& trace = scenarios[name.place().source][key];
  if (trace) return trace;
  TraceRows rows = read_trace_rows(std::move(source), name.place());
  note_named_file(name, rows.digest, rows.columns);
  return trace = std::make_shared<const Trace>(std::move(rows.times), std::move(rows.sizes));
}

}  // namespace relsim::queue
