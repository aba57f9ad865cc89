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

Renewal::Renewal(Law life, Law repair, bool starts_down, const Deadline& deadline)
    : life_(std::move(life)),
      repair_(std::move(repair)),
      starts_down_(starts_down),
      needs_mesh_(!life_.is_discrete()),
      deadline_(deadline) {}

Renewal::State Renewal::at(double t, const Mesh& mesh) {
  if (!needs_mesh_) return count_through(t);
  if (t == 0) return {starts_down_ ? outlasts(repair_, 0).opposite() : Probability{1, 0}};
  if (mesh != mesh_) solve_on(mesh);
  return {{mesh.value_at(t, up_), mesh.value_at(t, down_)},
          mesh.value_at(t, failures_),
          mesh.value_at(t, intensity_)};
}

void Renewal::solve_on(const Mesh& mesh) {
  const Lattice life = Lattice::of(Lifetime::of(life_), mesh, deadline_);
  const Lattice repair = Lattice::of(Lifetime::of(repair_), mesh, deadline_);
  const Lattice first = starts_down_ ? repair : Lattice::zero(mesh.cells);
  const std::vector<double> starts = renewals(first, life.plus(repair, deadline_), deadline_);
  const std::vector<double> failures = convolve(starts, life.mass, deadline_);

  up_ = convolve(starts, life.tail, deadline_);
  down_ = convolve(failures, repair.tail, deadline_);
  std::transform(down_.begin(), down_.end(), first.tail.begin(), down_.begin(), std::plus());
  failures_.resize(mesh.cells);
  std::partial_sum(failures.begin(), failures.end(), failures_.begin());
  intensity_ = rates_over_cells(failures, mesh);
  mesh_ = mesh;
}

Renewal::State Renewal::count_through(double t) const {
  constexpr std::size_t max_sums = 5'000'000;
  const std::vector<Law::Atom> lives = life_.atoms();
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
    for (const auto& [time, chance] : starts) state.up.yes += chance * life_.survival(t - time);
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
  for (Lattice sum = gap; std::ssize(times_) < events_; sum = gap.plus(sum, deadline_)) {
    if (std::accumulate(sum.mass.begin(), sum.mass.end(), 0.0) == 0) break;
    times_.emplace_back(sum, mesh);
  }
  mesh_ = mesh;
}

}  // namespace relsim
