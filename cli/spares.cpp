#include <memory>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/kit_scenario.hpp"
#include "cli/sizing_command.hpp"
#include "cli/table_options.hpp"

namespace relsim::cli {
namespace {

struct SparesOptions {
  SizingCommand sizing;
  TableOptions table;
  std::string target;
  std::optional<std::string> life, parts, life_sd, count, mission, resupply;
};

std::string life_law(const SparesOptions& options) {
  const std::string mean = time_flag("--life", *options.life);
  if (!options.life_sd) return fmt::format("{{law: exponential, mean: {}}}", mean);
  return fmt::format("{{law: gamma, mean: {}, sd: {}}}", mean,
                     time_flag("--life-sd", *options.life_sd));
}

std::string scenario_of(SparesOptions& options) {
  if (options.mission.has_value() == options.resupply.has_value()) {
    throw InputError({}, "give `--mission` for a kit that is never refilled, or else `--resupply`");
  }
  if (options.parts ? options.life || options.life_sd || options.count : !options.life) {
    throw InputError({},
                     "give `--life` for one kind of part, or else `--parts` with no `--life`, "
                     "`--life-sd` or `--count`");
  }
  if (options.parts) {
    const KitScenario kit = kit_scenario(options.table.read(*options.parts, Place::of("--parts")),
                                         options.mission, options.resupply, options.target);
    options.sizing.notes.push_back(csv::note_on(*options.parts, kit.columns));
    return kit.text;
  }
  options.table.refuse("without `--parts`");
  std::string measure = "shelf.fill_rate";
  std::string resupply;
  if (options.mission) {
    time_flag("--mission", *options.mission);
    measure = fmt::format("shelf.sufficiency({})", *options.mission);
  } else {
    resupply = fmt::format(", resupply: {{law: exponential, mean: {}}}",
                           time_flag("--resupply", *options.resupply));
  }
  return fmt::format(R"(title: The fewest spares
model: system
parameters: {{spares: 0}}
parts:
  unit: {{count: {}, life: {}, stock: shelf}}
stocks:
  shelf: {{spares: spares{}}}
size:
  vary: {{spares: {{from: 0, to: 1000000}}}}
  require: [{}]
measure: [{}{}]
)",
                     count_flag("--count", options.count), life_law(options), resupply,
                     requirement(measure + " >=", "--target", options.target), yaml_text(measure),
                     options.resupply ? ", shelf.backorders, shelf.wait" : "");
}

}  // namespace

Command spares_command() {
  const auto options = std::make_shared<SparesOptions>();
  return {
      "spares", "Find the fewest spares for a part, or the cheapest kit for a list",
      options->sizing.arguments(options->table.arguments(
          {{"--life", "TIME", "Mean life of a unit", &options->life},
           {"--life-sd", "TIME", "Its standard deviation, for a gamma law (exponential)",
            &options->life_sd},
           {"--count", "N", "Units in use (1)", &options->count},
           {"--parts", "FILE", "In place of these three: a parts list with a price column",
            &options->parts},
           {"--mission", "TIME", "How long the spares must last, with no resupply",
            &options->mission},
           {"--resupply", "TIME", "In place of --mission: mean time to replace a spare",
            &options->resupply},
           {"--target", "SHARE", "The chance that they last, or the share of demands met at once",
            &options->target}})),
      [options] {
        if (options->parts) options->sizing.batch.own_files.add_input({*options->parts});
        return options->sizing.run("spares", scenario_of(*options),
                                   !options->life_sd || !options->resupply);
      }};
}

}  // namespace relsim::cli
