#include "models/system/read/network.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/system/qualitative_analysis.hpp"

namespace relsim::system {
namespace {

void read_terminals(const Fields& fields, const Names& vertices, Network& network) {
  const Field between = fields["between"];
  std::vector<std::size_t> terminals;
  if (between.is("all")) {
    if (fields.has("one_way")) {
      between.fail(
          "with `one_way` links, `all` is ambiguous; list the nodes, and the first must "
          "reach the others");
    }
    for (std::size_t vertex = 0; vertex < vertices.all().size(); ++vertex)
      terminals.push_back(vertex);
  } else {
    if (!between.is_list()) between.fail("`between` must be `all` or nodes such as `[A, B]`");
    for (const Field& name : between.items()) {
      const std::size_t vertex = vertices.index_of(name);
      if (std::count(terminals.begin(), terminals.end(), vertex) > 0) {
        name.fail(fmt::format("`{}` is listed twice; name different nodes", name.text()));
      }
      terminals.push_back(vertex);
    }
  }
  if (terminals.size() < 2) between.fail("`between` needs two nodes, as in `[A, B]`");
  network.source = terminals.front();
  network.targets.assign(terminals.begin() + 1, terminals.end());
}

}  // namespace

void read_network(const Fields& fields, const NodeLookup& nodes, Block& block) {
  Network& network = block.network;
  Names vertices("node");
  Names links("link");
  const auto vertex_of = [&](const Field& name) {
    if (const auto known = vertices.find(name.text())) return *known;
    network.vertices.push_back({name.text()});
    if (nodes.exists(name.text())) {
      network.vertices.back().member = nodes.require(name.text(), name.place());
    }
    return vertices.add(name.text(), name.place());
  };
  for (const Field& entry : fields["network"].entries()) {
    const std::vector<Field> ends = entry.items();
    if (ends.size() != 2 || ends[0].text() == ends[1].text()) {
      entry.fail(fmt::format("`{}` must join two different nodes, as in `[A, B]`", entry.key()));
    }
    links.add(entry.key(), entry.key_place());
    network.links.push_back(
        {nodes.require(entry.key(), entry.key_place()), vertex_of(ends[0]), vertex_of(ends[1])});
    block.members.push_back(network.links.back().member);
  }
  for (const Network::Vertex& vertex : network.vertices) {
    if (vertex.member) block.members.push_back(*vertex.member);
  }
  if (const auto one_way = fields.find("one_way")) {
    for (const Field& name : one_way->items()) network.links[links.index_of(name)].one_way = true;
  }
  read_terminals(fields, vertices, network);
  block.kind = Block::Kind::network;
  const NodeId last = *std::max_element(block.members.begin(), block.members.end());
  if (!could_work(block, std::vector(last + 1, true))) {
    fields["between"].fail(
        "no path joins these nodes even with every link up; check the nodes' "
        "names and `one_way`");
  }
}

}  // namespace relsim::system
