#pragma once

#include <algorithm>
#include <set>
#include <string>

#include <fmt/format.h>

#include "sim/exact/solution.hpp"

namespace relsim::system::solver {

/// A weighted sum of exact values that are not negative, which names their methods.
class ExactSum {
 public:
  void add(const Exact& term, double weight = 1) {
    sum_.value += weight * term.value;
    sum_.relative_error = std::max(sum_.relative_error, term.relative_error);
    if (term.complement) sum_.complement = sum_.complement.value_or(0) + weight * *term.complement;
    methods_.insert(term.method);
  }

  [[nodiscard]] Exact total() const {
    std::set<std::string> kinds;
    for (const std::string& method : methods_) kinds.insert(method.substr(0, method.find(',')));
    Exact total = sum_;
    total.method = methods_.empty()       ? "a constant"
                   : methods_.size() == 1 ? *methods_.begin()
                                          : fmt::format("sum of terms: {}", fmt::join(kinds, "; "));
    return total;
  }

 private:
  Exact sum_;
  std::set<std::string> methods_;
};

}  // namespace relsim::system::solver
