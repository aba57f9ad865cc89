#include "models/queue/solve/chain/contents.hpp"

#include <array>

namespace relsim::queue {
namespace {

using Members = std::array<int, 9>;

Members members_of(const Group& group) {
  const auto& [label, stage, patience, onward, ticket, is_tagged] = group.item;
  return {label + 1,         stage,      patience, group.health, group.turn,
          is_tagged ? 1 : 0, onward + 1, ticket,   group.number};
}

/// Most members are 0, so a mask tells which are written.
void write_groups(const std::vector<Group>& groups, State& code) {
  const std::size_t size_at = code.size();
  code.push_back(0);
  Members previous{};
  for (const Group& group : groups) {
    const Members members = members_of(group);
    if (code[size_at] > 0 && members == previous) {
      code.back() += group.count;
      continue;
    }
    const std::size_t mask_at = code.size();
    code.push_back(0);
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (members[i] == 0) continue;
      code[mask_at] |= 1 << i;
      code.push_back(members[i]);
    }
    code.push_back(group.count);
    ++code[size_at];
    previous = members;
  }
}

std::vector<Group> read_groups(State::const_iterator& code) {
  std::vector<Group> groups(static_cast<std::size_t>(*code++));
  for (Group& group : groups) {
    const int mask = *code++;
    Members members{};
    for (std::size_t i = 0; i < members.size(); ++i)
      members[i] = (mask >> i & 1) != 0 ? *code++ : 0;
    const auto& [label, stage, patience, health, turn, is_tagged, onward, ticket, number] = members;
    group = {number,
             turn,
             {label - 1, stage, patience, onward - 1, ticket, is_tagged != 0},
             health,
             *code++};
  }
  return groups;
}

int count_items(const std::vector<Group>& groups) {
  int items = 0;
  for (const Group& group : groups) items += group.item.is_there() ? group.count : 0;
  return items;
}

}  // namespace

int Contents::busy() const { return count_items(servers); }
int Contents::queued() const { return count_items(line); }

void Contents::write(State& code) const {
  code.insert(code.end(), {phase, phase_stage});
  write_groups(servers, code);
  write_groups(line, code);
}

Contents Contents::read(State::const_iterator& code) {
  Contents contents;
  contents.phase = *code++;
  contents.phase_stage = *code++;
  contents.servers = read_groups(code);
  contents.line = read_groups(code);
  return contents;
}

std::size_t single_out(std::vector<Group>& groups, std::size_t index, int before) {
  Group part = groups[index];
  const int after = part.count - before - 1;
  groups[index].count = 1;
  const auto insert = [&](std::size_t at, int count) {
    part.count = count;
    if (count > 0) groups.insert(groups.begin() + static_cast<std::ptrdiff_t>(at), part);
  };
  insert(index + 1, after);
  insert(index, before);
  return before > 0 ? index + 1 : index;
}

}  // namespace relsim::queue
