#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/system/read/read.hpp"

namespace relsim::system {

/// What the scenario says of a block, beyond what the spec keeps.
struct WrittenBlock {
  Place place;
  std::optional<double> mode;  ///< Only a standby block has one.
  bool states_exclusive = false;
  bool is_exclusive = false;
  /// Its one member is yet to be copied so many times; 0 for a block of any other kind.
  int copies = 0;
  /// It stands for the `system` that the scenario leaves out, or picks the system of each phase.
  bool is_implied = false;
};

/// Reads blocks depth first, so that each is numbered after its members.
class BlockReader {
 public:
  /// Reads all the blocks that have names.
  BlockReader(const Fields& scenario, PartialSpec& partial);

  /// Reads the name of a part or block, or a block that is written in place.
  NodeId member(const Field& field);

  std::vector<WrittenBlock> written;  ///< In the order of `Spec::blocks`.

 private:
  static constexpr NodeId unread = ~NodeId{0};
  static constexpr NodeId being_read = unread - 1;

  NodeId add(Block block, WrittenBlock as_written);
  NodeId node_named(const std::string& name, const Place& place);
  std::vector<NodeId> members(const Field& list);
  void read_sets(const Field& sets, Block& block);
  void read_standby(const Fields& fields, Block& block, WrittenBlock& as_written);
  void read_members(const Field& kind, const Fields& fields, Block& block,
                    WrittenBlock& as_written);
  void read_load(const Field& field, Block& block) const;
  NodeId block(const Field& field, const std::string& name);

  PartialSpec& partial_;
  std::vector<Field> named_;
  std::size_t depth_ = 0;
};

}  // namespace relsim::system
