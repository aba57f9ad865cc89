#pragma once

#include <memory>

#include "models/system/solve/subject.hpp"

namespace relsim::system::solver {

/// The measures of one part or block as up or down, which share what they work out.
class NodeMeasures {
 public:
  NodeMeasures(std::shared_ptr<Context> context, NodeId node)
      : context_(std::move(context)), node_(node) {}

  [[nodiscard]] NodeId node() const { return node_; }
  Exact solve(const Measure& measure);

 private:
  Subject& subject(View view);
  Exact probability(View view, const Query& query, bool complement);
  Exact mean_availability(double t, bool complement);
  Exact failures(double t);
  Exact failure_frequency();
  Exact mean_spell(bool of_being_down);

  std::shared_ptr<Context> context_;
  NodeId node_;
  Memo<View, Subject> subjects_;
};

}  // namespace relsim::system::solver
