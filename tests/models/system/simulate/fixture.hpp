#pragma once

#include <string>

#include "models/system/simulate/clock.hpp"
#include "tests/models/system/helpers.hpp"

namespace relsim::system {

/// What a piece of the simulator needs in order to be driven by hand.
struct Fixture {
  explicit Fixture(const std::string& keys) : spec(spec_from(keys)) {
    draws.restart(StreamAddress(1));
  }

  Spec spec;
  Layout layout{spec};
  Draws draws{layout};
  Clock clock{&layout, &draws, Calendar(layout.timers.size())};
};

}  // namespace relsim::system
