#include "sim/run/block_queue.hpp"

#include <stdexcept>
#include <vector>

#include <catch2/catch.hpp>

namespace relsim {
namespace {

TEST_CASE("Blocks are folded in order, and one that is owed is computed again", "[threads]") {
  std::vector<std::uint64_t> folded;
  BlockQueue queue(5, 10, [&](ReplicationBlock&& block) {
    folded.push_back(block.events);
    return true;
  });
  queue.add_workers(1);
  REQUIRE(queue.lend(1, false) == 5);
  std::vector<std::uint64_t> claimed;
  while (const auto index = queue.claim()) {
    claimed.push_back(*index);
    queue.deliver(*index, {ReplicationBlock{.events = *index}});
    if (*index == 5) queue.deliver(5, {ReplicationBlock{.events = 99}});
  }
  CHECK(claimed == std::vector<std::uint64_t>{6, 7, 8, 5, 9});
  CHECK(folded == std::vector<std::uint64_t>{5, 6, 7, 8, 9});
}

TEST_CASE("The error of a block counts only if that block is needed", "[threads]") {
  const bool wants_more = GENERATE(true, false);
  BlockQueue queue(0, 9, [&](ReplicationBlock&& /*block*/) { return wants_more; });
  queue.add_workers(1);
  REQUIRE(queue.claim() == 0);
  REQUIRE(queue.claim() == 1);
  queue.deliver(1, {std::nullopt, std::make_exception_ptr(std::range_error("overflow"))});
  queue.deliver(0, {ReplicationBlock()});
  CHECK_FALSE(queue.claim());
  if (wants_more) CHECK_THROWS_AS(queue.rethrow(), std::range_error);
  if (!wants_more) CHECK_NOTHROW(queue.rethrow());
}

}  // namespace
}  // namespace relsim
