#include "models/system/explain/paths_and_cuts.hpp"

#include <algorithm>

#include "models/system/explain/set_families.hpp"
#include "models/system/solve/structure/structure_function.hpp"
#include "sim/exact/diagram_routes.hpp"

namespace relsim::system {
namespace {

/// Smallest first, and otherwise as the parts were written.
std::vector<Structure::Set> named(const Spec& spec, const StructureFunction& function,
                                  const std::vector<VariableSet>& sets) {
  std::vector<std::vector<NodeId>> sorted;
  for (const VariableSet& set : sets) {
    std::vector<NodeId>& parts = sorted.emplace_back();
    for (const auto variable : set) parts.push_back(function.parts[variable]);
    std::sort(parts.begin(), parts.end());
  }
  std::sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  std::vector<Structure::Set> result;
  for (const std::vector<NodeId>& parts : sorted) {
    Structure::Set& names = result.emplace_back();
    for (const NodeId part : parts) names.push_back(spec.name_of(part));
  }
  return result;
}

Listing<Structure::Set> list_sets(const Spec& spec, const StructureFunction& function, bool up,
                                  std::size_t limit, const Deadline& deadline,
                                  std::optional<MinimalSets>& sets) {
  Listing<Structure::Set> listing;
  listing.missing = obstacle_to([&] {
    sets = minimal_sets(function.diagram, function.root, up, limit, deadline);
    listing = {sets->count, named(spec, function, sets->smallest)};
  });
  return listing;
}

/// Two routes through a decision diagram part at some variable, so they exclude each other.
Listing<Structure::Term> list_terms(const Spec& spec, const StructureFunction& function,
                                    std::size_t limit, const Deadline& deadline) {
  Listing<Structure::Term> listing;
  listing.missing = obstacle_to([&] {
    const auto nodes = nodes_of(function.diagram, function.root);
    listing.count = count_routes(nodes, function.root, deadline);
    for (const Route& route : cheapest_routes(nodes, function.root, false, limit, deadline)) {
      Structure::Term& term = listing.listed.emplace_back();
      for (const auto& [variable, up] : route) {
        term.push_back({spec.name_of(function.parts[variable]), up});
      }
    }
  });
  return listing;
}

}  // namespace

PathsAndCuts find_paths_and_cuts(const Spec& spec, NodeId subject, std::size_t limit,
                                 const Deadline& deadline) {
  PathsAndCuts found;
  Structure& structure = found.structure;
  const std::string obstacle = obstacle_to([&] {
    const StructureFunction function = structure_function(spec, subject, deadline);
    found.parts = function.parts;
    structure.orthogonal_form = list_terms(spec, function, limit, deadline);
    structure.cuts = list_sets(spec, function, false, limit, deadline, found.cuts);
    if (found.cuts) obstacle_to([&] { count_by_size(*found.cuts, structure, deadline); });
    structure.paths = list_sets(spec, function, true, limit, deadline, found.paths);
  });
  if (!obstacle.empty()) {
    structure.paths.missing = structure.cuts.missing = structure.orthogonal_form.missing = obstacle;
  }
  return found;
}

}  // namespace relsim::system
