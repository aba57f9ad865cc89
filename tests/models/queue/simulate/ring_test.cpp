#include "models/queue/simulate/ring.hpp"

#include <algorithm>
#include <deque>

#include <catch2/catch.hpp>

#include "sim/random/stream.hpp"

namespace relsim::queue {
namespace {

TEST_CASE("A ring keeps the order of a deque as it grows, empties and is copied", "[ring]") {
  Ring<int> ring;
  std::deque<int> expected;
  Stream stream;
  std::size_t longest = 0;
  bool alike = true;
  for (int step = 0; step < 20'000 && alike; ++step) {
    const double choice = stream.uniform();
    if (choice < 0.35) {
      ring.push_back(step);
      expected.push_back(step);
    } else if (choice < 0.49) {
      ring.push_front(step);
      expected.push_front(step);
    } else if (choice < 0.492) {
      ring.truncate(expected.size() / 2);
      expected.resize(expected.size() / 2);
    } else if (!expected.empty()) {
      alike = ring.pop_front() == expected.front();
      expected.pop_front();
    }
    const Ring<int> copy = ring;
    alike &= copy.size() == expected.size();
    for (std::size_t i = 0; alike && i < expected.size(); ++i) alike = copy[i] == expected[i];
    longest = std::max(longest, expected.size());
  }
  CHECK(alike);
  CHECK(longest > 16);
}

}  // namespace
}  // namespace relsim::queue
