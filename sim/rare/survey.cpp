#include "sim/rare/survey.hpp"

#include <algorithm>
#include <utility>

#include "sim/events/calendar.hpp"
#include "sim/run/pilot.hpp"

namespace relsim {
namespace {

constexpr double pilot_warmup_memories = 4;
/// A slower model is surveyed before it has settled, which is good enough to steer by.
constexpr std::uint64_t max_warmup_events = 200'000;
/// The main path is run in stretches of about this many events, and the work is checked between.
constexpr double stretch_events = 32;
constexpr double longest_stretch = 1e100;
/// A dispersed start is drawn anew after so many times the work that settling it took.
constexpr std::uint64_t work_per_start = 16;

}  // namespace

Survey::Survey(const RareEventMethod& method, std::unique_ptr<Path> path,
               std::vector<double> copies, StreamAddress address)
    : experiment_(method.experiment),
      counts_(path->top()),
      splitter_(method, std::move(path),
                std::make_shared<const SplittingFactors>(std::move(copies))),
      address_(address),
      sums_(experiment_.no_observations()) {}

bool Survey::run(int level, double entries, std::uint64_t work_wanted, std::uint64_t max_work,
                 const Deadline& deadline) {
  try {
    while (work() < work_wanted && counts_.telling_entries(level) < entries) {
      splitter_.count_into(counts_, unobserved_work_ + max_warmup_events + max_work);
      if (experiment_.span == Experiment::Span::from_start) {
        splitter_.start(address_ / starts_++);
        ++extent_;
        splitter_.advance(never, deadline);
      } else {
        run_stretch(deadline);
      }
      splitter_.collect(sums_);
    }
  } catch (const WorkExhausted&) {
    return false;
  }
  return true;
}

void Survey::settle(const Deadline& deadline) {
  const std::uint64_t before = splitter_.work();
  splitter_.start(address_ / starts_++);
  const double passed = run_within(pilot_warmup_memories * experiment_.relaxation_time,
                                   max_warmup_events, [&](double duration) {
                                     splitter_.skip(duration, deadline);
                                     return splitter_.events();
                                   });
  const auto events = static_cast<double>(splitter_.events());
  if (stretch_ == 0) stretch_ = passed * std::min(1.0, stretch_events / std::max(events, 1.0));
  work_of_warmup_ = splitter_.work() - before;
  unobserved_work_ += work_of_warmup_;
  settled_at_work_ = work();
}

void Survey::run_stretch(const Deadline& deadline) {
  const bool is_stale = experiment_.is_dispersed &&
                        work() - settled_at_work_ > work_per_start * (work_of_warmup_ + 100);
  if (starts_ == 0 || is_stale) settle(deadline);
  const double before = counts_.events();
  extent_ += stretch_;
  splitter_.advance(stretch_, deadline);
  const double events = counts_.events() - before;
  if (events < stretch_events / 4 && stretch_ < longest_stretch) stretch_ *= 2;
  if (events > stretch_events * 4) stretch_ /= 2;
}

}  // namespace relsim
