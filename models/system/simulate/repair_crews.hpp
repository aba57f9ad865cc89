#pragma once

#include <algorithm>
#include <vector>

#include "models/system/simulate/layout.hpp"

namespace relsim::system {

/// Decides which units the crews work on. It keeps no time.
class RepairCrews {
 public:
  explicit RepairCrews(const Layout& layout)
      : layout_(&layout),
        lists_(layout.units, 2 * std::size_t{layout.queues}),
        busy_(layout.crews.size()) {}

  void restart() {
    lists_.clear();
    std::fill(busy_.begin(), busy_.end(), 0);
  }

  struct Admission {
    bool starts = false;
    Index interrupted = no_index;
  };

  /// `part` is anything that names a crew and a queue. The crew must be at work.
  template <class Rules>
  [[gnu::always_inline]] Admission admit(Index unit, const Rules& part) {
    const Layout::CrewRules& crew = layout_->crews[part.crew];
    if (busy_[part.crew] < crew.size) {
      ++busy_[part.crew];
      if (crew.lists_work) lists_.push_back(working(part.queue), unit);
      return {true};
    }
    for (Index queue = crew.end_queue - 1; crew.preemptive && queue > part.queue; --queue) {
      const Index victim = lists_.back(working(queue));
      if (victim == no_index) continue;
      lists_.remove(victim);
      lists_.push_front(queue, victim);
      lists_.push_back(working(part.queue), unit);
      return {true, victim};
    }
    lists_.push_back(part.queue, unit);
    return {};
  }

  /// Returns the unit that the freed repairer takes next, if any.
  template <class Rules>
  [[gnu::always_inline]] Index release(Index unit, const Rules& part) {
    const Layout::CrewRules& crew = layout_->crews[part.crew];
    if (crew.lists_work) lists_.remove(unit);
    for (Index queue = crew.first_queue; queue < crew.end_queue; ++queue) {
      const Index next = lists_.pop_front(queue);
      if (next == no_index) continue;
      if (crew.lists_work) lists_.push_back(working(queue), next);
      return next;
    }
    --busy_[part.crew];
    return no_index;
  }

  /// These two are for a crew that is not at work.
  void enqueue(Index unit, const Job& job) { lists_.push_back(job.queue, unit); }
  void dismiss(Index unit, const Job& job) {
    lists_.remove(unit);
    --busy_[job.crew];
  }
  /// When a crew comes back to work: gives its free members jobs, and lets urgent ones interrupt.
  void reassign(Index crew);
  /// Calls `visit` with each unit that has a member of a crew that lists its work.
  template <class Visit>
  void for_each_assigned(Index crew, const Visit& visit) const {
    const Layout::CrewRules& rules = layout_->crews[crew];
    for (Index queue = rules.first_queue; queue < rules.end_queue; ++queue) {
      for (Index unit = lists_.front(working(queue)); unit != no_index; unit = lists_.after(unit))
        visit(unit);
    }
  }

  [[nodiscard]] bool has_work(Index crew) const {
    const Layout::CrewRules& rules = layout_->crews[crew];
    for (Index queue = rules.first_queue; queue < rules.end_queue; ++queue) {
      if (!lists_.is_empty(queue)) return true;
    }
    return busy_[crew] > 0;
  }
  /// The members that have a job, also one that is paused.
  [[nodiscard]] int busy(std::size_t crew) const { return busy_[crew]; }

 private:
  [[nodiscard]] Index working(Index queue) const { return layout_->queues + queue; }

  const Layout* layout_;
  Lists lists_;
  std::vector<int> busy_;
};

}  // namespace relsim::system
