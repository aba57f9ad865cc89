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
#include "sim/run/deadline.hpp"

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

Progress::Progress(Workplace& workplace, Write write, std::function<std::size_t()> columns,
                   double now)
    : workplace_(&workplace),
      write_(std::move(write)),
      columns_(std::move(columns)),
      gap_(columns_ ? bar_gap_seconds : first_log_gap_seconds) {
  next_line_ = now + gap_;
}

Progress::Progress(Workplace& workplace)
    : Progress(
          workplace, [](const std::string& text) { std::fputs(text.c_str(), stderr); },
          errors_go_to_a_terminal() ? terminal_columns : nullptr, wall_seconds()) {}

void Progress::begin(Subject subject, double now) {
  const std::scoped_lock lock(mutex_);
  subject_ = std::move(subject);
  began_ = now;
  baseline_.reset();
  workplace_->points_finished = 0;
}

void Progress::end() {
  const std::scoped_lock lock(mutex_);
  subject_.reset();
  if (std::exchange(shows_bar_, false)) write_(std::string(wipe_line));
}

void Progress::tick(double now) {
  // Reading holds up the simulation, and takes long if there are thousands of measures.
  constexpr double least_pause_in_readings = 200;
  const std::scoped_lock lock(mutex_);
  const bool is_due = now >= next_line_;
  if (!subject_ || now < next_reading_ ||
      (!is_due && (baseline_ || now < began_ + bar_gap_seconds)))
    return;
  const double start = wall_seconds();
  const Reading reading = read(now);
  next_reading_ =
      now + std::min(least_pause_in_readings * (wall_seconds() - start), first_log_gap_seconds);
  const std::optional<double> needed = seconds_needed(reading);
  if (!is_due) return;

  const std::string state = state_text(reading, needed);
  if (columns_) {
    const double share = std::max(reading.share, (now - began_) / (subject_->end - began_));
    write_(std::string(wipe_line) + bar_text(std::min(share, 1.0), state));
    shows_bar_ = true;
  } else {
    write_(fmt::format("relsim: {}{}: {}\n", subject_->position, printable(subject_->file), state));
    gap_ = std::min(2 * gap_, longest_log_gap_seconds);
  }
  next_line_ = now + gap_;
}

Progress::Reading Progress::read(double now) const {
  Reading reading{.points = workplace_->points_finished, .time = now};
  auto done = static_cast<double>(reading.points);
  for (const Gauge& gauge : workplace_->gauges()) {
    reading.precision = std::max(reading.precision, gauge.precision);
    done += gauge.share_done;
  }
  reading.share = done / static_cast<double>(subject_->points);
  return reading;
}

/// From the pace since the baseline, since stored work took no time.
std::optional<double> Progress::seconds_needed(const Reading& reading) {
  const bool is_new_experiment = reading.share < std::exchange(latest_share_, reading.share) / 2;
  if (!baseline_ || is_new_experiment) baseline_ = reading;
  const double gain = reading.share - baseline_->share;
  if (gain <= 0) return std::nullopt;
  return (1 - reading.share) / gain * (reading.time - baseline_->time);
}

std::string Progress::state_text(const Reading& reading, std::optional<double> needed) const {
  std::string text;
  if (subject_->points > 1)
    text += fmt::format("{} of {} points, ", reading.points, subject_->points);
  if (reading.precision) {
    text += "precision " + percent_text(*reading.precision);
    if (subject_->precision) text += " (goal " + percent_text(*subject_->precision) + ")";
    text += ", ";
  }
  if (subject_->end_of_all)
    return text + "at most " + time_left_text(*subject_->end_of_all - reading.time) + " left";
  const double allowed = subject_->end - reading.time;
  const bool will_finish = needed && *needed < allowed;
  return text + (will_finish ? "about " : "at most ") +
         time_left_text(will_finish ? *needed : allowed) + " left";
}

/// It stops short of the last column, or the terminal would wrap it and the wiping would miss.
std::string Progress::bar_text(double share, const std::string& state) const {
  constexpr std::size_t cells = 12;
  const std::size_t room = columns_() - 1;
  const std::string filled(static_cast<std::size_t>(share * cells), '#');
  const std::string rest = fmt::format(" [{:-<{}}] {}", filled, cells, state);
  const std::size_t taken = std::min(room, subject_->position.size() + rest.size());
  return (subject_->position + last_bytes(printable(subject_->file), room - taken) + rest)
      .substr(0, room);
}

}  // namespace relsim::cli
