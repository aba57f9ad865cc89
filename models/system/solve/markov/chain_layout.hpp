#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "models/system/solve/markov/state_encoding.hpp"
#include "models/system/solve/markov/timetable.hpp"
#include "models/system/solve/markov/unit_lives.hpp"
#include "models/system/solve/modules.hpp"

namespace relsim::system::solver {

/// A flag for each node of a module.
class NodeFlags {
 public:
  NodeFlags(const Module& module, bool value)
      : nodes_(&module.nodes), flags_(module.nodes.size(), static_cast<char>(value)) {}

  [[nodiscard]] bool operator[](NodeId node) const { return flags_[slot(node)] != 0; }
  void set(NodeId node, bool value) { flags_[slot(node)] = static_cast<char>(value); }

 private:
  [[nodiscard]] std::size_t slot(NodeId node) const {
    return static_cast<std::size_t>(std::lower_bound(nodes_->begin(), nodes_->end(), node) -
                                    nodes_->begin());
  }

  const std::vector<NodeId>* nodes_;
  std::vector<char> flags_;
};

enum class Timer { life, repair, switch_over, resupply, demand, shock, travel, phase, service };

/// What a chain is made for, where that lets more modules have one or needs more states.
struct ChainUse {
  bool long_run_only = false;
  /// It ends when a demand on this stock waits.
  std::optional<std::size_t> until_wait_at;
  /// It tells the jobs of a preemptive crew that have not started from those that were interrupted.
  bool counts_waits = false;
  /// It remembers whether the system's outage is charged to the subject of this measure.
  std::optional<Measure> blames;
};

/// What follows when a unit of a part goes out in one way.
struct Job {
  NodeId part = 0;
  Upkeep upkeep;               ///< Its crew is absent unless the module has it.
  std::optional<Phases> time;  ///< With the travel. Absent if the unit stays out for good.
  /// The modes whose phases outlast the work. It is empty if the unit comes back as new.
  std::vector<bool> kept;
  /// The part's first job that is alike from the start, and that is alike once the unit is found.
  int alike = 0, alike_when_found = 0;
};

/// How the states of a module are encoded, and what can be read from one.
class ChainLayout {
 public:
  /// This stands in place of the phase of a job that has not started.
  static constexpr int unstarted = -3;

  /// Throws NoExact, with the reason, if the module is no Markov chain with finitely many states.
  ChainLayout(const Spec& spec, const Dependence& dependence, Module module, ChainUse use);
  ChainLayout(const ChainLayout&) = delete;
  ChainLayout& operator=(const ChainLayout&) = delete;

  const Spec& spec;
  const Dependence& dependence;
  const Module module;
  const ChainUse use;

  /// The parts ascend, so the place of each is also that of its node in the module.
  [[nodiscard]] const std::vector<NodeId>& parts() const { return parts_; }
  [[nodiscard]] const UnitLives& lives(NodeId part) const { return lives_[place_of(part)]; }
  [[nodiscard]] const Phases& phases(Timer timer, std::size_t owner) const {
    return phases_.at({timer, owner});
  }
  [[nodiscard]] const Timetable& timetable() const { return timetable_; }
  /// Whether a law stands in for another of the same mean, which the long run cannot tell apart.
  [[nodiscard]] bool uses_mean_only() const { return uses_mean_only_; }
  [[nodiscard]] bool tracks_members() const { return tracks_members_; }
  /// Whether what happens next depends on which nodes are up.
  [[nodiscard]] bool watches_nodes() const { return watches_nodes_; }
  [[nodiscard]] bool has_failed_starts() const { return has_failed_starts_; }
  /// Whether its spares are just like its units in use, and are listed among them.
  [[nodiscard]] bool is_pooled(NodeId part) const;

  // A part has a job for each mode, then one for other failures, then one for its service. A unit
  // that is out is a number that holds its job, and what it keeps of its lives.
  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
  [[nodiscard]] int first_job(NodeId part) const { return first_jobs_[place_of(part)]; }
  [[nodiscard]] int other_failure_job(NodeId part) const {
    return first_job(part) + static_cast<int>(lives(part).modes().size());
  }
  [[nodiscard]] int service_job(NodeId part) const { return other_failure_job(part) + 1; }
  [[nodiscard]] int job_number(int unit) const { return unit % static_cast<int>(jobs_.size()); }
  [[nodiscard]] const Job& job(int unit) const {
    return jobs_[static_cast<std::size_t>(job_number(unit))];
  }
  [[nodiscard]] int unit_out(int job, std::optional<int> kept_life) const {
    return job + (kept_life ? (1 + *kept_life) * static_cast<int>(jobs_.size()) : 0);
  }
  [[nodiscard]] std::optional<int> kept_life(int unit) const {
    const int life = unit / static_cast<int>(jobs_.size());
    return life > 0 ? std::optional(life - 1) : std::nullopt;
  }

  // The functions that follow read a state, and are in readings.cpp.
  [[nodiscard]] int sound_units(const StateEncoding& state, NodeId part) const;
  /// Returns the present phase of the scenario, or null if the module follows none.
  [[nodiscard]] const Phase* phase(const StateEncoding& state) const;
  /// Whether work goes on, by this crew or without one.
  [[nodiscard]] bool works(const StateEncoding& state, std::optional<std::size_t> crew) const;
  /// Returns how many jobs of the scenario's crew are being worked on.
  [[nodiscard]] int jobs_under_way(const StateEncoding& state, std::size_t crew) const;
  [[nodiscard]] int jobs_not_started(const StateEncoding& state, std::size_t crew) const;

  [[nodiscard]] bool part_is_up(const StateEncoding& state, NodeId part) const {
    return state.count({Role::in_use, part}) >= spec.parts[part].need;
  }
  /// `members` must be filled in for the members of a block.
  [[nodiscard]] bool is_up(const StateEncoding& state, NodeId node, const NodeFlags& members) const;
  [[nodiscard]] NodeFlags up_nodes(const StateEncoding& state) const;
  /// Marks only those for which it makes a difference.
  [[nodiscard]] NodeFlags idle_nodes(const StateEncoding& state) const;
  [[nodiscard]] bool lists(const StateEncoding& state, List of_block, NodeId member) const;

 private:
  [[nodiscard]] std::size_t place_of(NodeId part) const {
    return static_cast<std::size_t>(std::lower_bound(parts_.begin(), parts_.end(), part) -
                                    parts_.begin());
  }
  [[nodiscard]] bool holds(const StateEncoding& state, NodeId holder, NodeId member) const;
  Phases phases_of(Timer timer, const Law& law, const std::string& name);
  void add_timer(Timer timer, std::size_t owner, const Law& law, const std::string& name);
  void add_node(NodeId node);
  void add_part(NodeId node);
  void add_job(NodeId node, Upkeep upkeep, Timer timer, std::vector<bool> kept);
  [[nodiscard]] std::vector<bool> kept_modes(NodeId node, double restores,
                                             std::optional<std::size_t> failed,
                                             bool renews_unit) const;
  void check_planned_work(NodeId node) const;
  void add_stock(std::size_t index);
  void add_phases();
  [[nodiscard]] bool is_insensitive_to(Timer timer) const;

  std::vector<NodeId> parts_;
  std::vector<UnitLives> lives_;
  std::vector<int> first_jobs_;
  std::vector<Job> jobs_;
  std::vector<std::optional<std::size_t>> written_crews_;  ///< Each job has an entry.
  std::map<std::pair<Timer, std::size_t>, Phases> phases_;
  Timetable timetable_;
  bool uses_mean_only_ = false;
  bool tracks_members_ = false, watches_nodes_ = false, has_failed_starts_ = false;
};

}  // namespace relsim::system::solver
