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
  /// It is of this node alone, whatever copies it has.
  Exact solve(const Measure& measure);
  Exact time_down(Span span);
  Exact failures(Span span);

 private:
  Subject& subject(View view);
  Exact of_subject(View view, const std::function<Exact(Subject&)>& value);
  Exact probability(View view, const Query& query, bool complement);
  Exact mean_availability(double t, bool complement);
  Exact failures_by_flows(Subject& seen, Span span);
  Exact failures_by_chain(Span span);
  Exact mean_spell(bool of_being_down);
  Exact outage_length(const Measure& measure);

  std::shared_ptr<Context> context_;
  NodeId node_;
  Memo<View, Subject> subjects_;
};

}  // namespace relsim::system::solver
