#pragma once

#include <optional>
#include <vector>

#include "sim/exact/convolution.hpp"

namespace relsim {

/// A unit that is up for a life, down for a repair, and then new again. The life has either no
/// atoms, and the renewal equation is solved on a mesh, or both laws have nothing but atoms.
class Renewal {
 public:
  struct State {
    Probability up;
    double failures = 0;   ///< So many are expected by now.
    double intensity = 0;  ///< This failure intensity leaves out failures at fixed times.
  };

  static bool can_solve(const Law& life, const Law& repair);
  Renewal(const Law& life, Law repair, bool starts_down, const Deadline& deadline);
  /// A unit that starts up, and whose first life differs from the rest. Neither has atoms.
  Renewal(Lifetime first_life, Lifetime life, Law repair, const Deadline& deadline);

  [[nodiscard]] bool needs_mesh() const { return !discrete_life_; }
  /// The solution on a mesh is kept until another mesh is asked for.
  State at(double t, const Mesh& mesh);

 private:
  void solve_on(const Mesh& mesh);
  [[nodiscard]] State count_through(double t) const;

  Lifetime life_;
  std::optional<Lifetime> first_life_;
  std::optional<Law> discrete_life_;
  Law repair_;
  bool starts_down_;
  Deadline deadline_;
  Mesh mesh_;
  std::vector<double> up_, down_, failures_, intensity_;
};

/// The times of the first, second and further events of a renewal process.
class EventTimes {
 public:
  /// Nothing unless the gaps have no atoms, or their sums a closed form.
  static std::optional<EventTimes> of(const Law& gap, int events, const Deadline& deadline);
  /// The first gap differs from the rest, and has no atoms.
  EventTimes(Lifetime first_gap, Law gap, int events, const Deadline& deadline)
      : EventTimes(std::move(gap), events, true, deadline) {
    first_gap_ = std::move(first_gap);
  }

  [[nodiscard]] bool needs_mesh() const { return needs_mesh_; }
  /// For each event, the probability that it has come by t.
  std::vector<Probability> come_by(double t, const Mesh& mesh);

 private:
  EventTimes(Law gap, int events, bool needs_mesh, const Deadline& deadline)
      : gap_(std::move(gap)), events_(events), needs_mesh_(needs_mesh), deadline_(deadline) {}

  void solve_on(const Mesh& mesh);

  Law gap_;
  std::optional<Lifetime> first_gap_;
  int events_;
  bool needs_mesh_;
  Deadline deadline_;
  Mesh mesh_;
  std::vector<MeshedTime> times_;  ///< They go as far as they can lie on the mesh.
};

}  // namespace relsim
