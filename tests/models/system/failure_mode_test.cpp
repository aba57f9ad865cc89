#include "models/system/failure_mode.hpp"

#include <cmath>

#include <catch2/catch.hpp>

namespace relsim::system {
namespace {

TEST_CASE("A failure mode answers for an exponential life, a fixed one, and none",
          "[failure mode]") {
  const FailureMode random{Law::exponential(0.5)};
  CHECK(random.constant_rate() == 0.5);
  CHECK(random.is_memoryless());
  CHECK(random.has_continuous_life());
  CHECK(random.mean_life() == 2);

  const FailureMode fixed{Law::constant(3)};
  CHECK_FALSE(fixed.is_memoryless());
  CHECK(fixed.has_atoms());
  CHECK(fixed.chance_by(2) == 0);
  CHECK(fixed.chance_by(3) == 1);

  const FailureMode none;
  CHECK(none.is_memoryless());
  CHECK_FALSE(none.constant_rate());
  CHECK_FALSE(none.has_continuous_life());
  CHECK(none.chance_by(1e9) == 0);
  CHECK(std::isinf(none.mean_life()));
}

}  // namespace
}  // namespace relsim::system
