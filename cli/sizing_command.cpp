#include "cli/sizing_command.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

#include <fmt/format.h>

#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {

std::vector<Argument> SizingCommand::arguments(std::vector<Argument> own) {
  own.push_back({"--simulate", "", "Check the answer by simulation too", &simulate});
  own.push_back({"--print", "", "Print the scenario in place of the answer", &print_scenario});
  own.push_back({"--max-time", "TIME", "Wall-clock budget (60 s)", &batch.changes.run["max_time"]});
  own.push_back({"--threads", "N", "Use this many threads (all cores)", &batch.threads});
  for (Argument& argument : batch.output_arguments()) own.push_back(std::move(argument));
  return own;
}

int SizingCommand::run(const std::string& command, const std::string& scenario,
                       bool has_exact_values) {
  if (print_scenario) {
    if (batch.json || batch.csv || batch.html || simulate || batch.threads ||
        !batch.changes.overrides().run.empty()) {
      throw InputError(Place::of("--print"), "it runs nothing; remove it or the flags for a run");
    }
    for (const std::string& note : notes) print("# " + printable(note) + "\n");
    print(scenario);
    return exit_all_well;
  }
  Batch one(batch, {{"relsim " + command, scenario}});
  if (batch.prints_text() && !notes.empty())
    one.print_paragraph(printable(fmt::to_string(fmt::join(notes, " "))) + "\n");
  one.run(batch, simulate           ? Sides::both
                 : has_exact_values ? Sides::exact_only
                                    : Sides::simulated_only);
  for (PointResult& point : one.results.front().points)
    point.notes.insert(point.notes.end(), notes.begin(), notes.end());
  return one.finish(batch);
}

std::string yaml_text(const std::string& text) {
  const auto is_harmless = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view(" .+-*/%()<=>_").find(letter) != std::string_view::npos;
  };
  const bool starts_well = !text.empty() && std::isalnum(static_cast<unsigned char>(text[0])) != 0;
  if (starts_well && std::ranges::all_of(text, is_harmless)) return text;
  std::string quoted = "'";
  for (const char letter : printable(text)) quoted.append(letter == '\'' ? 2 : 1, letter);
  return quoted + "'";
}

std::string time_flag(const std::string& flag, const std::string& value) {
  std::ignore = flag_field(flag, value).time(Sign::positive);
  return yaml_text(value);
}

std::string count_flag(const std::string& flag, const std::optional<std::string>& value) {
  constexpr std::int64_t max_count = 1'000'000;
  return std::to_string(value ? flag_field(flag, *value).integer(1, max_count) : 1);
}

std::string requirement(const std::string& start, const std::string& flag,
                        const std::string& value) {
  const Field field = flag_field(flag, value);
  if (const double share = field.probability(); share == 0 || share == 1) {
    field.fail(fmt::format("no design can promise {}; give a value between 0 and 1", share));
  }
  return yaml_text(start + " " + value);
}

}  // namespace relsim::cli
