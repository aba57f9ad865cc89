#include "models/system/spec.hpp"

#include <set>

namespace relsim::system {

std::vector<NodeId> Spec::parts_in(NodeId node) const {
  std::set<NodeId> seen{node};
  for (std::vector<NodeId> open{node}; !open.empty();) {
    const NodeId next = open.back();
    open.pop_back();
    if (is_part(next)) continue;
    for (const NodeId member : block(next).members) {
      if (seen.insert(member).second) open.push_back(member);
    }
  }
  return {seen.begin(), seen.lower_bound(parts.size())};
}

}  // namespace relsim::system
