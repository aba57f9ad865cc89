#include "models/queue/arrival_process.hpp"

#include <catch2/catch.hpp>

namespace relsim::queue {
namespace {

TEST_CASE("Batches are no Poisson stream, and a fixed gap has no dispersion", "[arrivals]") {
  CHECK(ArrivalProcess{Law::exponential(2)}.is_poisson());

  const ArrivalProcess batches{Law::exponential(2), 3};
  CHECK(batches.is_memoryless());
  CHECK_FALSE(batches.is_poisson());
  CHECK(batches.item_rate() == 6);
  CHECK(batches.dispersion() == 3);
  CHECK(batches.variance_rate() == 18);

  const ArrivalProcess regular{Law::constant(4)};
  CHECK(regular.period() == 4.0);
  CHECK(regular.dispersion() == 0);
  CHECK_FALSE(regular.has_continuous_gaps());
  CHECK_FALSE(regular.has_unbounded_gaps());
}

}  // namespace
}  // namespace relsim::queue
