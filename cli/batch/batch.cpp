#include "cli/batch/batch.hpp"

#include <array>
#include <csignal>
#include <utility>

#include <fmt/format.h>

#include "cli/batch/batch_run.hpp"
#include "cli/batch/out_folder.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/html/page.hpp"
#include "cli/report/result_csv.hpp"
#include "cli/report/result_json.hpp"
#include "cli/report/result_junit.hpp"
#include "cli/report/summary_text.hpp"
#include "cli/result_files.hpp"
#include "cli/scenario_inputs.hpp"
#include "models/kinds.hpp"
#include "sim/input/text_file.hpp"
#include "sim/study/read_run.hpp"

namespace relsim::cli {
namespace {

constexpr int max_threads = 4096;

using Results = std::span<const ScenarioResult>;

std::string plain_summary(Results results) { return summary_text(results, false); }
std::string result_page(Results results) {
  return html_page(result_json(results), "the result",
                   Deadline::after(max_drawing_seconds).cancelled_by(signal_token()));
}

struct ResultFormat {
  const char* flag;  ///< It is null if no flag asks for the format.
  std::optional<std::string> BatchOptions::*path;
  const char* name_in_folder;  ///< It is null if `--out` does not write the format.
  std::string (*text)(Results);
};

/// The formats that are quickest to write and most needed come first.
constexpr std::array<ResultFormat, 5> result_formats{{
    {nullptr, nullptr, result_files::summary, plain_summary},
    {"--json", &BatchOptions::json, result_files::json, result_json},
    {"--csv", &BatchOptions::csv, result_files::csv, result_csv},
    {"--junit", &BatchOptions::junit, nullptr, result_junit},
    {"--html", &BatchOptions::html, result_files::page, result_page},
}};

/// Returns the files that flags name, each with its format.
std::vector<std::pair<std::string, const ResultFormat*>> outputs_of(const BatchOptions& options) {
  std::vector<std::pair<std::string, const ResultFormat*>> outputs;
  for (const ResultFormat& format : result_formats) {
    if (format.flag != nullptr && options.*format.path)
      outputs.emplace_back(*(options.*format.path), &format);
  }
  return outputs;
}

std::vector<ScenarioSource> sources_at(const std::vector<std::string>& paths) {
  std::vector<ScenarioSource> sources;
  for (std::string& file : scenario_files(paths)) sources.push_back({std::move(file)});
  return sources;
}

}  // namespace

bool guarded(ScenarioResult& result, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const InputError& error) {
    result.status = Status::bad_input;
    result.message = error.what();
  } catch (const std::exception& error) {
    result.status = Status::failed;
    result.message = result.file + ": internal error: " + error.what();
  }
  return false;
}

std::vector<Argument> BatchOptions::output_arguments() {
  return {{"--json", "FILE", "Write the result as JSON; - is standard output", &json},
          {"--csv", "FILE", "Write one row for each measure of each point", &csv},
          {"--html", "FILE", "Write a report as one page", &html},
          {"--quiet", "", "Print nothing but errors", &quiet}};
}

std::vector<Argument> BatchOptions::arguments() {
  std::vector<Argument> list{
      {"scenarios", "FILE|FOLDER", "Scenario files, or folders of them", &paths},
      {"--threads", "N", "Use this many threads (all cores)", &threads},
      {"--junit", "FILE", "Write the verdicts as JUnit XML, for a CI server", &junit}};
  for (const std::vector<Argument>& more : {output_arguments(), changes.arguments()}) {
    list.insert(list.end(), more.begin(), more.end());
  }
  return list;
}

std::vector<Argument> BatchOptions::working_arguments() {
  std::vector<Argument> list = arguments();
  list.insert(
      list.end(),
      {{"--total-time", "TIME", "Wall-clock budget that all files share", &total_time},
       {"--out", "FOLDER", "Keep results and checkpoints here, and go on from them", &out},
       {"--checkpoint-every", "TIME", "Time between checkpoints (10 s)", &checkpoint_every}});
  return list;
}

bool BatchOptions::prints_text() const {
  return !quiet && std::ranges::none_of(outputs_of(*this), [](const auto& output) {
    return output.first == standard_output;
  });
}

Batch::Batch(const BatchOptions& options) : Batch(options, sources_at(options.paths)) {}

Batch::Batch(const BatchOptions& options, std::vector<ScenarioSource> sources) {
  const Overrides overrides = options.changes.overrides();
  read_flags(options);
  CommandFiles files = options.own_files;
  for (ScenarioSource& source : sources) {
    if (!source.overrides) source.overrides = overrides;
    load(std::move(source), options, files);
  }
  prepare_outputs(options, files);
}

Batch::~Batch() = default;

void Batch::read_flags(const BatchOptions& options) {
  if (options.threads) threads = flag_field("--threads", *options.threads).integer(1, max_threads);
  if (options.total_time)
    total_seconds = read_wall_seconds(flag_field("--total-time", *options.total_time));
  if (options.checkpoint_every) {
    const Field field = flag_field("--checkpoint-every", *options.checkpoint_every);
    if (!options.out) field.fail("checkpoints need a folder; add `--out FOLDER`");
    checkpoint_seconds = read_wall_seconds(field);
  }
}

void Batch::load(ScenarioSource source, const BatchOptions& options, CommandFiles& files) {
  const std::string& file = source.file;
  std::optional<Study>& study = studies.emplace_back();
  ScenarioResult& result = results.emplace_back(ScenarioResult{.file = file});
  const bool is_valid = guarded(result, [&] {
    if (!source.text) source.text = read_text_file(file, Place(), max_scenario_mebibytes);
    Scenario scenario(*source.text, file, model_kinds(), *source.overrides);
    result.title = scenario.title();
    result.time_unit = scenario.time_unit().name;
    scenario.work_in(context, options.out ? name_in_this_release(*options.out, file) : file);
    study.emplace(std::move(scenario));
    result.provenance = study->scenario().provenance(study->settings());
  });
  if (!is_valid) print_error(result.message);
  if (!options.out && outputs_of(options).empty() && !files.has_outputs()) return;
  files.add_input({file});
  files.add_inputs(is_valid ? data_files_of(study->scenario())
                            : files_mentioned_by(file, source.text));
}

void Batch::prepare_outputs(const BatchOptions& options, CommandFiles& files) {
  if (options.out) {
    folder = std::make_unique<OutFolder>(*options.out);
    for (OutputFile& output : folder->outputs()) files.add_output(std::move(output));
  }
  for (const auto& [path, format] : outputs_of(options)) {
    // `--out night --json night/result.json` writes the same text twice, and loses nothing.
    files.add_output(
        {format->flag, path, format->name_in_folder != nullptr ? format->name_in_folder : ""});
  }
  files.refuse_overwrites();
  // A file that cannot grow is then an error like a full disk, and not the end of the process.
  std::signal(SIGXFSZ, SIG_IGN);
  if (folder) folder->open();
  files.refuse_unwritable();
}

void Batch::run(const BatchOptions& options, Sides sides) {
  has_run_ = true;
  BatchRun(*this, options, sides).run();
}

void Batch::print_paragraph(const std::string& text) {
  unprinted_ += (std::exchange(has_printed_, true) ? "\n" : "") + text;
  if (!cancellation.is_cancelled()) attempt([&] { print(std::exchange(unprinted_, "")); });
}

bool Batch::attempt(const std::function<void()>& writing) {
  try {
    writing();
    return true;
  } catch (const std::exception& error) {
    const std::scoped_lock lock(failures_mutex_);
    if (failures_.insert(error.what()).second) print_error(fmt::format("relsim: {}", error.what()));
    return false;
  }
}

bool Batch::write_folder() {
  bool wrote_all = true;
  for (const ResultFormat& format : result_formats) {
    if (!folder || format.name_in_folder == nullptr) continue;
    wrote_all &=
        attempt([&] { write_output(folder->path(format.name_in_folder), format.text(results)); });
  }
  return wrote_all;
}

void Batch::write_asked(const BatchOptions& options, bool to_standard_output) {
  for (const auto& output : outputs_of(options)) {
    if ((output.first == standard_output) != to_standard_output) continue;
    attempt([&] { write_output(output.first, output.second->text(results)); });
  }
}

void Batch::write_files(const BatchOptions& options) {
  for (ScenarioResult& result : results) {
    result.interrupted = result.status == Status::unfinished && cancellation.is_cancelled();
  }
  write_folder();
  write_asked(options, false);
}

int Batch::finish(const BatchOptions& options) {
  write_files(options);
  // Standard output may be a pipe that nobody reads, and a signal must then still end the process.
  if (has_run_) release_interrupts();
  write_asked(options, true);
  if (has_run_ && options.prints_text() && results.size() > 1)
    print_paragraph(summary_text(results, wants_colour()));
  attempt([&] { print(unprinted_); });
  if (cancellation.reason() > 0 && !options.quiet) {
    print_error(folder ? "relsim: interrupted; the same command goes on from here"
                       : "relsim: interrupted; with `--out FOLDER` a run can go on later");
  }
  return status();
}

int Batch::status() {
  constexpr int after_a_signal = 128;
  if (cancellation.reason() > 0) return after_a_signal + cancellation.reason();
  const std::scoped_lock lock(failures_mutex_);
  return failures_.empty() ? exit_status(results) : exit_failure;
}

}  // namespace relsim::cli
