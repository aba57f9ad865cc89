#include "models/system/ageing_speeds.hpp"

#include <algorithm>
#include <map>

namespace relsim::system {
namespace {

void apply_block_load(const Spec& spec, const Block& block, std::vector<AgeingSpeeds>& speeds) {
  std::map<NodeId, AgeingSpeeds> factors;
  for (std::size_t i = 0; i < block.load.size(); ++i) {
    const auto [least, most] = std::ranges::minmax(block.load[i]);
    for (const NodeId part : spec.parts_in(block.members[i])) {
      AgeingSpeeds& own = factors.try_emplace(part, AgeingSpeeds{0, 0, 0}).first->second;
      own = {std::max(own.fastest, most), std::max(own.slowest, least),
             std::max(own.at_first, block.load[i].front())};
    }
  }
  for (const auto& [part, own] : factors) {
    speeds[part].fastest *= own.fastest;
    speeds[part].of_blocks *= own.fastest;
    speeds[part].slowest *= own.slowest;
    speeds[part].at_first *= own.at_first;
    speeds[part].may_halt |= own.slowest == 0;
  }
}

}  // namespace

std::vector<AgeingSpeeds> ageing_speeds(const Spec& spec) {
  std::vector<AgeingSpeeds> speeds(spec.parts.size());
  for (NodeId id = spec.parts.size(); id < spec.nodes(); ++id) {
    apply_block_load(spec, spec.block(id), speeds);
    if (!spec.block(id).stops_while_down) continue;
    for (const NodeId part : spec.parts_in(id)) speeds[part].may_halt = true;
  }
  for (NodeId part = 0; part < speeds.size() && !spec.phases.empty(); ++part) {
    const auto factor = [part](const Phase& phase) {
      return phase.load.empty() ? 1 : phase.load[part];
    };
    const auto [least, most] = std::ranges::minmax_element(spec.phases, {}, factor);
    speeds[part].fastest *= factor(*most);
    speeds[part].slowest *= factor(*least);
    speeds[part].ends = factor(phases_repeat(spec) ? *most : spec.phases.back()) == 0;
  }
  return speeds;
}

std::vector<double> mean_ageing_speeds(const Spec& spec) {
  std::vector<double> means;
  for (const AgeingSpeeds& speeds : ageing_speeds(spec)) {
    const NodeId part = means.size();
    double time = 0;
    double aged = 0;
    for (const Phase& phase : spec.phases) {
      const double length = phases_repeat(spec) ? phase.lasts->mean() : phase.lasts ? 0 : 1;
      time += length;
      aged += length * (phase.load.empty() ? 1 : phase.load[part]);
    }
    means.push_back((speeds.at_first > 0 ? speeds.at_first : speeds.of_blocks) *
                    (time > 0 ? aged / time : 1));
  }
  return means;
}

}  // namespace relsim::system
