#include "models/system/simulate/rough/likely_cuts.hpp"

#include <algorithm>
#include <queue>

#include "models/system/qualitative_analysis.hpp"

namespace relsim::system {
namespace {

/// Cuts this much less likely than those found, together, are left out.
constexpr double negligible = 1e-4;
constexpr std::size_t max_cuts = 2000;
constexpr std::size_t max_work = 300'000'000;

/// The cuts that hold `failed` and none of `spared`.
struct Branch {
  double chance = 1;
  Cut failed;
  std::vector<NodeId> spared;

  bool operator<(const Branch& other) const { return chance < other.chance; }
};

/// Best first. Every cut holds an atom of each path, so a branch divides by the atoms of one path.
class Search {
 public:
  Search(const Spec& spec, const std::vector<NodeId>& blocks, std::vector<NodeId> atoms,
         const std::vector<double>& chances)
      : spec_(spec),
        blocks_(blocks),
        atoms_(std::move(atoms)),
        chances_(chances),
        up_(spec.nodes()) {
    std::stable_sort(atoms_.begin(), atoms_.end(),
                     [&](NodeId a, NodeId b) { return chances[a] > chances[b]; });
  }

  std::optional<std::vector<Cut>> run(const Deadline& deadline) {
    std::vector<Cut> cuts;
    double total = 0;
    open_.emplace();
    while (!open_.empty() && open_.top().chance > negligible * total && cuts.size() < max_cuts) {
      deadline.check();
      if (work_ > max_work) {
        const bool nearly_done = open_.top().chance < total / 100;
        return nearly_done ? std::optional(cuts) : std::nullopt;
      }
      const Branch branch = open_.top();
      open_.pop();
      for (const NodeId atom : atoms_) up_[atom] = true;
      for (const NodeId atom : branch.failed) up_[atom] = false;
      if (works()) {
        divide(branch);
      } else if (is_minimal(branch.failed)) {
        cuts.push_back(branch.failed);
        total += branch.chance;
      }
    }
    return cuts;
  }

 private:
  bool works() {
    for (const NodeId block : blocks_) {
      up_[block] = could_work(spec_.block(block), up_);
      work_ += spec_.block(block).members.size();
    }
    return up_[blocks_.back()];
  }

  bool is_minimal(const Cut& cut) {
    return std::all_of(cut.begin(), cut.end(), [&](NodeId atom) {
      up_[atom] = true;
      const bool needed = works();
      up_[atom] = false;
      return needed;
    });
  }

  void divide(Branch branch) {
    for (const NodeId atom : atoms_) {
      if (!up_[atom] || std::count(branch.spared.begin(), branch.spared.end(), atom) > 0) continue;
      up_[atom] = false;
      if (works()) continue;
      up_[atom] = true;
      Branch narrower{branch.chance * chances_[atom], branch.failed, branch.spared};
      narrower.failed.push_back(atom);
      open_.push(std::move(narrower));
      branch.spared.push_back(atom);
    }
  }

  const Spec& spec_;
  const std::vector<NodeId>& blocks_;
  std::vector<NodeId> atoms_;
  const std::vector<double>& chances_;
  std::vector<bool> up_;
  std::priority_queue<Branch> open_;
  std::size_t work_ = 0;
};

}  // namespace

std::optional<std::vector<Cut>> likely_cuts(const Spec& spec, const std::vector<NodeId>& blocks,
                                            const std::vector<NodeId>& atoms,
                                            const std::vector<double>& chances,
                                            const Deadline& deadline) {
  return Search(spec, blocks, atoms, chances).run(deadline);
}

}  // namespace relsim::system
