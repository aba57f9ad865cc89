#include "cli/batch/batch_run.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <tuple>

#include <fmt/format.h>

#include "cli/batch/out_folder.hpp"
#include "cli/batch/watchdog.hpp"
#include "cli/cpu_quota.hpp"
#include "cli/mpi/launch.hpp"
#include "cli/output.hpp"
#include "cli/report/result_text.hpp"
#include "cli/report/table.hpp"
#include "sim/cluster/coordinator.hpp"
#include "sim/store/checkpoint.hpp"
#include "sim/study/illustrations.hpp"
#include "sim/study/origin.hpp"

namespace relsim::cli {
namespace {

/// The reason for an interrupt that no signal caused.
constexpr int cannot_store = -1;

Digest scenario_key(const std::string& name) { return digest_of(Record::Kind::scenario, name); }

bool states_max_time(const Scenario& scenario, const BatchOptions& options) {
  const auto flag = options.changes.run.find("max_time");
  const auto section = scenario.fields(scenario.scope()).find("run");
  return (flag != options.changes.run.end() && flag->second) ||
         (section && section->peek("max_time"));
}

/// A short turn, or one that was interrupted, may not get as far as the one before.
auto completeness_of(const ScenarioResult& result) {
  std::uint64_t values = 0;
  std::uint64_t designs = 0;
  std::uint64_t events = 0;
  for (const PointResult& point : result.points) {
    for (const MeasureResult& each : point.measures) {
      values += (each.estimate ? 1 : 0) + (each.solution.exact ? 1 : 0);
    }
    designs += point.sizing ? point.sizing->designs_tried : 0;
    events += point.events + (point.sizing ? point.sizing->events : 0);
  }
  const bool is_final = result.status != Status::unfinished;
  return std::tuple(is_final, is_final ? 0 : designs, values, is_final ? 0 : events);
}

void notify(const std::string& text) { print_error("relsim: " + printable(text)); }

}  // namespace

BatchRun::BatchRun(Batch& batch, const BatchOptions& options, Sides sides)
    : batch_(&batch),
      options_(&options),
      sides_(sides),
      start_(wall_seconds()),
      progress_(batch.context),
      turns_(batch.studies.size()),
      is_concluded_(batch.studies.size()) {
  if (batch.folder || batch.total_seconds) {
    batch.context.store = &store_.emplace(batch.folder ? batch.folder->load() : Records());
  }
  // Shared time and stored work have rounds of their own, and other ranks hold one file at a time.
  if (!batch.total_seconds && (!store_ || store_->bytes() == 0) && launched_world() == nullptr) {
    head_start_.emplace(batch, sides);
  }
}

BatchRun::~BatchRun() {
  batch_->context.store = nullptr;
  batch_->context.helpers = nullptr;
}

void BatchRun::run() {
  if (batch_->folder) keep_earlier_results();
  catch_interrupts();
  // Nobody may be reading any more, which must not cost the night's work.
  if (batch_->folder) std::signal(SIGPIPE, SIG_IGN);
  Schedule schedule = plan();
  if (batch_->folder) batch_->folder->save(*store_, batch_->cancellation);
  {
    std::optional<int> threads = batch_->threads;
    std::optional<Coordinator> coordinator;
    if (World* world = launched_world()) {
      batch_->context.helpers =
          &coordinator.emplace(*world, world->ranks, threads, signal_token(), notify);
      threads = threads.value_or(usual_threads(*world));
    }
    const auto show_progress = [&] {
      if (!options_->quiet) progress_.tick(wall_seconds());
    };
    const Watchdog watchdog(
        batch_->cancellation,
        {batch_->checkpoint_seconds, [&] { checkpoint(); }, show_progress, [&] { force_exit(); }});
    with_threads(threads.value_or(default_threads()), [&] {
      take_turns(schedule);
      for (std::size_t i = 0; i < is_concluded_.size(); ++i) {
        adopt_early_result(i);
        conclude(i);
      }
    });
    if (coordinator && !options_->quiet) {
      notify(fmt::format("the other ranks computed {} blocks", coordinator->blocks_received()));
    }
  }
  checkpoint();
}

Deadline BatchRun::deadline_after(double seconds) const {
  return Deadline::after(seconds).cancelled_by(batch_->cancellation);
}

Schedule BatchRun::plan() {
  std::vector<Schedule::Entry> entries;
  bool resumes = false;
  for (std::size_t i = 0; i < batch_->studies.size(); ++i) {
    const std::optional<Study>& study = batch_->studies[i];
    if (!study) continue;
    batch_->results[i].status = Status::unfinished;
    const std::optional<std::uint64_t> turns = look_up(i);
    resumes |= turns.has_value();
    register_turns(i, turns.value_or(0));
    const bool is_limited = !batch_->total_seconds || states_max_time(study->scenario(), *options_);
    entries.push_back({i, is_limited ? study->settings().max_seconds : HUGE_VAL, turns_[i]});
  }
  if (resumes && options_->prints_text()) {
    notify(fmt::format("going on from the checkpoint in `{}`", *options_->out));
  }
  return {entries, batch_->total_seconds, resumes};
}

std::optional<std::uint64_t> BatchRun::look_up(std::size_t scenario) {
  const Origin& origin = *batch_->studies[scenario]->scenario().origin();
  const auto record = store_ ? store_->find(scenario_key(origin.name)) : nullptr;
  if (!record && batch_->folder) note_other_release(origin);
  if (!record || record->kind != Record::Kind::scenario) return std::nullopt;
  const auto stored = from_bytes<ScenarioRecord>(record->value);
  if (stored.model == origin.whole_key()) return stored.turns;
  notify(origin.file +
         " has changed since its checkpoint; stored work is used only for designs and measures "
         "that are the same");
  return std::nullopt;
}

/// Every release leaves a record under the scenario's bare name, by which the next knows of it.
void BatchRun::note_other_release(const Origin& origin) {
  const Digest key = scenario_key(name_in_folder(*options_->out, origin.file));
  if (!store_->find(key)) {
    store_->put(key, Record::Kind::scenario, to_bytes(ScenarioRecord{origin.whole_key(), 0}));
  } else if (!options_->quiet) {
    notify(origin.file +
           ": its stored work comes from another release of relsim, and is computed anew");
  }
}

void BatchRun::keep_earlier_results() const {
  const EarlierResults& earlier = batch_->folder->earlier_results();
  earlier.keep();
  if (earlier.copies().empty() || options_->quiet) return;
  std::vector<std::string> names;
  for (const EarlierResults::Copy& copy : earlier.copies()) names.push_back(copy.to.filename());
  notify(fmt::format("the results of relsim {} in `{}` are kept as {}", earlier.release(),
                     *options_->out, quoted_list(names, "and")));
}

void BatchRun::register_turns(std::size_t scenario, std::uint64_t turns) {
  turns_[scenario] = turns;
  if (!batch_->folder) return;
  const Origin& origin = *batch_->studies[scenario]->scenario().origin();
  store_->put(scenario_key(origin.name), Record::Kind::scenario,
              to_bytes(ScenarioRecord{origin.whole_key(), turns}));
}

void BatchRun::take_turns(Schedule& schedule) {
  bool was_preview = false;
  next_publication_ = wall_seconds() + batch_->checkpoint_seconds;
  while (!batch_->cancellation.is_cancelled()) {
    const std::optional<Schedule::Turn> turn = schedule.next(wall_seconds() - start_);
    if (!turn) return;
    // Until all have had their first turn, the results of an earlier run say more.
    if (!turn->is_preview) {
      publish_if_due(was_preview);
      register_turns(turn->scenario, turns_[turn->scenario] + 1);
    }
    was_preview = turn->is_preview;
    if (schedule.report(take_turn(*turn))) conclude(turn->scenario);
  }
}

bool BatchRun::adopt_early_result(std::size_t scenario) {
  std::optional<ScenarioResult> result = head_start_ ? head_start_->take(scenario) : std::nullopt;
  if (!result) return false;
  const std::scoped_lock lock(results_mutex_);
  batch_->results[scenario] = std::move(*result);
  return true;
}

Schedule::Outcome BatchRun::take_turn(const Schedule::Turn& turn) {
  if (head_start_) head_start_->prepare_turn(turn.scenario);
  if (adopt_early_result(turn.scenario)) return {batch_->results[turn.scenario].seconds, true};
  const Study& study = *batch_->studies[turn.scenario];
  ScenarioResult& kept = batch_->results[turn.scenario];
  const std::size_t count = batch_->studies.size();
  const double start = wall_seconds();
  Progress::Subject subject{kept.file,
                            count > 1 ? fmt::format("[{}/{}] ", turn.scenario + 1, count) : "",
                            study.points()};
  if (!study.settings().replications) subject.precision = study.settings().precision;
  subject.end = start + turn.seconds;
  if (batch_->total_seconds) subject.end_of_all = start_ + *batch_->total_seconds;

  progress_.begin(std::move(subject), start);
  std::atomic<bool> expired = false;
  ScenarioResult result{.file = kept.file,
                        .title = kept.title,
                        .time_unit = kept.time_unit,
                        .provenance = kept.provenance};
  const bool ran = guarded(result, [&] {
    result = study.run(sides_, deadline_after(turn.seconds).reporting_to(expired));
  });
  const Schedule::Outcome outcome{wall_seconds() - start, result.status == Status::done,
                                  expired && ran};
  progress_.end();

  if (!ran) print_error(result.message);
  if (batch_->context.refused_stored_work.exchange(false)) {
    notify(kept.file +
           ": its stored work comes from a relsim that gives other digits, and is computed anew");
  }
  const std::scoped_lock lock(results_mutex_);
  const double seconds = kept.seconds + outcome.seconds;
  if (!ran || kept.points.empty() || completeness_of(result) >= completeness_of(kept))
    kept = std::move(result);
  kept.seconds = seconds;
  return outcome;
}

std::shared_ptr<const Illustrations> BatchRun::illustrations_for(std::size_t scenario) const {
  constexpr double min_seconds = 0.25, max_seconds = 5, past_the_limit = 0.1, past_the_total = 0.5;
  const Study& study = *batch_->studies[scenario];
  const ScenarioResult& result = batch_->results[scenario];
  const Medium medium = options_->html || options_->out ? Medium::page
                        : options_->json                ? Medium::json
                                                        : Medium::terminal;
  if (medium == Medium::terminal && (!options_->prints_text() || !result.swept.empty()))
    return nullptr;
  const double limit = study.settings().max_seconds;
  const double own = std::max(limit - result.seconds, past_the_limit * limit);
  const double of_all =
      start_ + batch_->total_seconds.value_or(HUGE_VAL) + past_the_total - wall_seconds();
  const double seconds = std::min(std::clamp(own, min_seconds, max_seconds), of_all);
  return std::make_shared<const Illustrations>(illustrate(
      study.scenario(), result.points.front(), sides_, medium, deadline_after(seconds), seconds));
}

void BatchRun::conclude(std::size_t scenario) {
  ScenarioResult& result = batch_->results[scenario];
  if (is_concluded_[scenario] || result.points.empty()) return;
  is_concluded_[scenario] = true;
  auto illustrations = illustrations_for(scenario);
  std::unique_lock lock(results_mutex_);
  result.illustrations = std::move(illustrations);
  result.interrupted = result.status == Status::unfinished && batch_->cancellation.is_cancelled();
  lock.unlock();
  if (options_->prints_text()) batch_->print_paragraph(result_text(result, sides_, wants_colour()));
}

/// Writes the results, so that a run which is killed leaves its answers so far. It takes a
/// hundredth of the time at most.
void BatchRun::publish_if_due(bool is_due) {
  constexpr double pause_in_publications = 100;
  const double start = wall_seconds();
  if (!batch_->folder || (!is_due && start < next_publication_)) return;
  const std::scoped_lock lock(results_mutex_);
  if (!batch_->write_folder()) batch_->cancellation.cancel(cannot_store);
  const double now = wall_seconds();
  next_publication_ =
      now + std::max(batch_->checkpoint_seconds, pause_in_publications * (now - start));
}

/// Work that cannot be stored would be lost, so it stops.
void BatchRun::checkpoint() {
  if (!batch_->folder) return;
  const bool saved = batch_->attempt([&] {
    batch_->context.keep_running_work();
    batch_->folder->save(*store_, batch_->cancellation);
  });
  if (!saved) batch_->cancellation.cancel(cannot_store);
}

void BatchRun::force_exit() {
  progress_.end();
  checkpoint();
  const std::scoped_lock lock(results_mutex_);
  batch_->write_files(*options_);
  notify(
      "interrupted in a step that could not stop in time; the finished scenarios are in the "
      "results");
  std::_Exit(batch_->status());
}

}  // namespace relsim::cli
