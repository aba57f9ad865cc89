#include "sim/base/connectivity.hpp"

#include <optional>

#include <catch2/catch.hpp>

namespace relsim {
namespace {

/// Members 0 and 1 leave the source, 2 and 3 enter the target, and 4 joins the two middle vertices.
struct Bridge {
  struct Link {
    std::size_t member, from, to;
    bool one_way = false;
  };
  struct Vertex {
    std::optional<std::size_t> member;
  };
  std::vector<Link> links{{0, 0, 1}, {1, 0, 2}, {2, 1, 3}, {3, 2, 3}, {4, 1, 2}};
  std::vector<Vertex> vertices{4};
  std::size_t source = 0;
  std::vector<std::size_t> targets{3};

  /// Counts the states of the five members in which it is connected.
  [[nodiscard]] int states_up() const {
    int count = 0;
    for (unsigned state = 0; state < 32; ++state) {
      const auto is_up = [&](std::size_t member) { return ((state >> member) & 1U) != 0; };
      count += is_connected(*this, is_up) ? 1 : 0;
    }
    return count;
  }
};

TEST_CASE("A bridge is connected in as many states as are counted by hand", "[connectivity]") {
  Bridge bridge;
  SECTION("two-way") { CHECK(bridge.states_up() == 16); }
  SECTION("a one-way middle link loses the state that has only 1, 4 and 2") {
    bridge.links[4].one_way = true;
    CHECK(bridge.states_up() == 15);
  }
  SECTION("a source that fails with member 4 leaves the 3 x 3 states in which that is up") {
    bridge.vertices[0].member = 4;
    CHECK(bridge.states_up() == 9);
  }
}

}  // namespace
}  // namespace relsim
