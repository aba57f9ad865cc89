#include "cli/batch/progress.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/report/numbers.hpp"
#include "cli/report/table.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::cli {
namespace {

constexpr double bar_gap_seconds = 0.25;
constexpr double first_log_gap_seconds = 5;
constexpr double longest_log_gap_seconds = 300;
constexpr std::string_view wipe_line = "\r\x1b[K";

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool errors_go_to_a_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string percent_text(double share) { return significant(100 * share, 2) + "%"; }

std::string time_left_text(double seconds) {
  return seconds < 10 ? fmt::format("{:.0f} s", std::max(seconds, 1.0)) : duration_text(seconds);
}

/// The end of the text, since that tells files apart. No letter is wider than its bytes.
std::string last_bytes(const std::string& text, std::size_t count) {
  std::size_t start = text.size() - std::min(count, text.size());
  while (start < text.size() && (text[start] & 0xC0) == 0x80) ++start;
  return text.substr(start);
}

}  // namespace

Progress::Progress(ExecutionContext& context, Write write, std::function<std::size_t()> columns,
                   double now)
    : context_(&context),
      write_(std::move(write)),
      columns_(std::move(columns)),
      gap_(columns_ ? bar_gap_seconds : first_log_gap_seconds) {
  next_line_ = now + gap_;
}

Progress::Progress(ExecutionContext& context)
    : Progress(
          context, [](const std::string& text) { std::fputs(text.c_str(), stderr); },
          errors_go_to_a_terminal() ? terminal_columns : nullptr, wall_seconds()) {}

void Progress::begin(Subject subject, double now) {
  const std::scoped_lock lock(mutex_);
  subject_ = std::move(subject);
  began_ = now;
  baseline_.reset();
  context_->points_finished = 0;
}

void Progress::end() {
  const std::scoped_lock lock(mutex_);
  subject_.reset();
  if (std::exchange(shows_bar_, false)) write_(std::string(wipe_line));
}

void Progress::tick(double now) {
  // Measuring holds up the simulation, and takes long if there are thousands of measures.
  constexpr double min_pause_in_measurements = 200;
  const std::scoped_lock lock(mutex_);
  const bool is_due = now >= next_line_;
  if (!subject_ || now < next_measurement_ ||
      (!is_due && (baseline_ || now < began_ + bar_gap_seconds)))
    return;
  const double start = wall_seconds();
  const Measurement measurement = measure(now);
  next_measurement_ =
      now + std::min(min_pause_in_measurements * (wall_seconds() - start), first_log_gap_seconds);
  const std::optional<double> needed = seconds_needed(measurement);
  if (!is_due) return;

  const std::string state = state_text(measurement, needed);
  if (columns_) {
    const double share = std::max(measurement.share, (now - began_) / (subject_->end - began_));
    write_(std::string(wipe_line) + bar_text(std::min(share, 1.0), state));
    shows_bar_ = true;
  } else {
    write_(fmt::format("relsim: {}{}: {}\n", subject_->position, printable(subject_->file), state));
    gap_ = std::min(2 * gap_, longest_log_gap_seconds);
  }
  next_line_ = now + gap_;
}

Progress::Measurement Progress::measure(double now) const {
  Measurement measurement{.points = context_->points_finished, .time = now};
  auto done = static_cast<double>(measurement.points);
  for (const ProgressReport& report : context_->progress_reports()) {
    measurement.precision = std::max(measurement.precision, report.precision);
    done += report.share_done;
  }
  measurement.share = done / static_cast<double>(subject_->points);
  return measurement;
}

/// Estimates the time left from the pace since the baseline, because stored work took no time.
std::optional<double> Progress::seconds_needed(const Measurement& measurement) {
  const bool is_new_experiment =
      measurement.share < std::exchange(latest_share_, measurement.share) / 2;
  if (!baseline_ || is_new_experiment) baseline_ = measurement;
  const double gain = measurement.share - baseline_->share;
  if (gain <= 0) return std::nullopt;
  return (1 - measurement.share) / gain * (measurement.time - baseline_->time);
}

std::string Progress::state_text(const Measurement& measurement,
                                 std::optional<double> needed) const {
  std::string text;
  if (subject_->points > 1)
    text += fmt::format("{} of {} points, ", measurement.points, subject_->points);
  if (measurement.precision) {
    text += "precision " + percent_text(*measurement.precision);
    if (subject_->precision) text += " (goal " + percent_text(*subject_->precision) + ")";
    text += ", ";
  }
  if (subject_->end_of_all)
    return text + "at most " + time_left_text(*subject_->end_of_all - measurement.time) + " left";
  const double allowed = subject_->end - measurement.time;
  const bool will_finish = needed && *needed < allowed;
  return text + (will_finish ? "about " : "at most ") +
         time_left_text(will_finish ? *needed : allowed) + " left";
}

/// It stops short of the last column, or the terminal would wrap it and the wiping would miss.
std::string Progress::bar_text(double share, const std::string& state) const {
  constexpr std::size_t cells = 12;
  const std::size_t width = columns_() - 1;
  const std::string filled(static_cast<std::size_t>(share * cells), '#');
  const std::string rest = fmt::format(" [{:-<{}}] {}", filled, cells, state);
  const std::size_t taken = std::min(width, subject_->position.size() + rest.size());
  return (subject_->position + last_bytes(printable(subject_->file), width - taken) + rest)
      .substr(0, width);
}

}  // namespace relsim::cli
