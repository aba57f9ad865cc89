#pragma once

#include <memory>

#include "models/system/solve/assembly.hpp"

namespace relsim::system::solver {

/// A part or block, followed in one view.
class Subject {
 public:
  /// `as_one_module` gives up the split, for a method that needs the joint chain.
  Subject(const std::shared_ptr<Context>& context, NodeId node, View view,
          bool as_one_module = false);

  InstantValue read(const Query& query);

  [[nodiscard]] const Traits& traits() const { return assembly_.traits(); }
  [[nodiscard]] const Process* sole_process() const { return assembly_.sole_process(node_); }
  [[nodiscard]] bool has_several_modules() const { return assembly_.has_several_modules(); }
  [[nodiscard]] const Deadline& deadline() const { return context_->deadline; }
  [[nodiscard]] Subject as_one_module() const { return {context_, node_, view_, true}; }

 private:
  std::shared_ptr<Context> context_;
  NodeId node_;
  View view_;
  Assembly assembly_;
};

}  // namespace relsim::system::solver
