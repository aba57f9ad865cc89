#pragma once

#include <vector>

#include "models/system/read/block_reader.hpp"

namespace relsim::system {

/// Makes the copies that blocks ask for, in the spec and in `written`. The written parts keep their
/// numbers and are the first copies. Returns the new number of each node that was there before.
std::vector<NodeId> make_copies(Spec& spec, std::vector<WrittenBlock>& written);

}  // namespace relsim::system
