#include "sim/exact/renewal.hpp"

#include <algorithm>
#include <numeric>

#include "sim/exact/law_algebra.hpp"
#include "sim/exact/transient/jump_chain.hpp"

namespace relsim {
namespace {

/// The expected number of renewals at each step: u = first + cycle * u.
std::vector<double> renewals(const Lattice& first, const Lattice& cycle, const Deadline& deadline) {
  const FlushToZero flush;
  const std::vector<double> reversed(cycle.mass.rbegin(), cycle.mass.rend() - 1);
  std::vector<double> result = first.mass;
  for (std::ptrdiff_t k = 0; k < std::ssize(result); ++k) {
    if (k % 512 == 0) deadline.check();
    double& here = result[static_cast<std::size_t>(k)];
    here = std::transform_reduce(reversed.end() - k, reversed.end(), result.begin(), here) /
           cycle.tail.front();
  }
  return result;
}

}  // namespace

bool Renewal::can_solve(const Law& life, const Law& repair) {
  return life.atoms().empty() || (life.is_discrete() && repair.is_discrete());
}

Renewal::Renewal(const Law& life, Law repair, bool starts_down, const Deadline& deadline)
    : life_(Lifetime::of(life)),
      discrete_life_(life.is_discrete() ? std::optional(life) : std::nullopt),
      repair_(std::move(repair)),
      starts_down_(starts_down),
      deadline_(deadline) {}

Renewal::Renewal(Lifetime first_life, Lifetime life, Law repair, const Deadline& deadline)
    : life_(std::move(life)),
      first_life_(std::move(first_life)),
      repair_(std::move(repair)),
      starts_down_(false),
      deadline_(deadline) {}

Renewal::State Renewal::at(double t, const Mesh& mesh) {
  if (!needs_mesh()) return count_through(t);
  if (t == 0) return {starts_down_ ? outlasts(repair_, 0).opposite() : Probability{1, 0}};
  if (mesh != mesh_) solve_on(mesh);
  return {{mesh.value_at(t, up_), mesh.value_at(t, down_)},
          mesh.value_at(t, failures_),
          mesh.value_at(t, intensity_)};
}

void Renewal::solve_on(const Mesh& mesh) {
  const Lattice life = Lattice::of(life_, mesh, deadline_);
  const Lattice repair = Lattice::of(Lifetime::of(repair_), mesh, deadline_);
  const auto add = [](std::vector<double>& sum, const std::vector<double>& term) {
    std::transform(sum.begin(), sum.end(), term.begin(), sum.begin(), std::plus());
  };
  const Lattice first_life =
      first_life_ ? Lattice::of(*first_life_, mesh, deadline_) : Lattice::zero(mesh.cells);
  const Lattice first_start = first_life_    ? first_life.plus(repair, deadline_)
                              : starts_down_ ? repair
                                             : first_life;
  const std::vector<double> starts = renewals(first_start, life.plus(repair, deadline_), deadline_);
  std::vector<double> failures = convolve(starts, life.mass, deadline_);
  if (first_life_) add(failures, first_life.mass);

  up_ = convolve(starts, life.tail, deadline_);
  add(up_, first_life.tail);
  down_ = convolve(failures, repair.tail, deadline_);
  if (starts_down_) add(down_, repair.tail);
  failures_.resize(mesh.cells);
  std::partial_sum(failures.begin(), failures.end(), failures_.begin());
  intensity_ = rates_over_cells(failures, mesh);
  mesh_ = mesh;
}

Renewal::State Renewal::count_through(double t) const {
  constexpr std::size_t max_sums = 5'000'000;
  const std::vector<Law::Atom> lives = discrete_life_->atoms();
  const std::vector<Law::Atom> repairs = repair_.atoms();
  State state{{0, starts_down_ ? repair_.survival(t) : 0}};
  std::vector<Law::Atom> starts{{0, 1}};
  std::size_t sums = 0;
  const auto add = [&](const std::vector<Law::Atom>& times, const std::vector<Law::Atom>& more) {
    deadline_.check();
    if ((sums += times.size() * more.size()) > max_sums) {
      throw NoExact("the lives and repairs add up in too many ways to count");
    }
    return add_atoms(times, more, t);
  };
  if (starts_down_) starts = add(starts, repairs);
  while (!starts.empty()) {
    for (const auto& [time, chance] : starts)
      state.up.yes += chance * discrete_life_->survival(t - time);
    const std::vector<Law::Atom> failures = add(starts, lives);
    for (const auto& [time, chance] : failures) {
      state.failures += time > 0 ? chance : 0;
      state.up.no += chance * repair_.survival(t - time);
    }
    starts = add(failures, repairs);
  }
  return state;
}

std::optional<EventTimes> EventTimes::of(const Law& gap, int events, const Deadline& deadline) {
  const bool has_closed_form = law_of_sum({{gap, events}}).has_value();
  if (!has_closed_form && !gap.atoms().empty()) return std::nullopt;
  return EventTimes(gap, events, !has_closed_form, deadline);
}

std::vector<Probability> EventTimes::come_by(double t, const Mesh& mesh) {
  std::vector<Probability> come(static_cast<std::size_t>(events_), {0, 1});
  if (needs_mesh_ && t == 0) return come;
  if (needs_mesh_ && mesh != mesh_) solve_on(mesh);
  for (std::size_t event = 0; event < (needs_mesh_ ? times_.size() : come.size()); ++event) {
    if (event % 64 == 63) deadline_.check();
    come[event] = (needs_mesh_ ? times_[event].outlasts(t)
                               : outlasts(*law_of_sum({{gap_, static_cast<int>(event) + 1}}), t))
                      .opposite();
    if (come[event].yes == 0) break;
  }
  return come;
}

void EventTimes::solve_on(const Mesh& mesh) {
  const Lattice gap = Lattice::of(Lifetime::of(gap_), mesh, deadline_);
  times_.clear();
  for (Lattice sum = first_gap_ ? Lattice::of(*first_gap_, mesh, deadline_) : gap;
       std::ssize(times_) < events_; sum = gap.plus(sum, deadline_)) {
    if (std::accumulate(sum.mass.begin(), sum.mass.end(), 0.0) == 0) break;
    times_.emplace_back(sum, mesh);
  }
  mesh_ = mesh;
}

}  // namespace relsim
