#include "models/system/simulate/repair_crews.hpp"

namespace relsim::system {

void RepairCrews::reassign(Index crew) {
  const Layout::CrewRules& rules = layout_->crews[crew];
  Index least_urgent = rules.end_queue;
  for (Index queue = rules.first_queue; queue < rules.end_queue; ++queue) {
    while (!lists_.is_empty(queue)) {
      if (busy_[crew] < rules.size) {
        ++busy_[crew];
      } else {
        while (least_urgent > queue + 1 && lists_.is_empty(working(least_urgent - 1)))
          --least_urgent;
        if (!rules.preemptive || least_urgent <= queue + 1) return;
        const Index victim = lists_.back(working(least_urgent - 1));
        lists_.remove(victim);
        lists_.push_front(least_urgent - 1, victim);
      }
      lists_.push_back(working(queue), lists_.pop_front(queue));
    }
  }
}

}  // namespace relsim::system
