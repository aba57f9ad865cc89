#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

/// What the tests of long runs have in common.
namespace relsim::test {

using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second);

/// A queue that costs about as much as its precision asks.
std::string busy_counter(const std::string& precision);

/// Writes a plain scenario, a curve, a sweep, a search and a rare event. Returns their folder.
std::string write_mixed_batch(const ScratchFolder& folder);

/// A JSON result without what the clock decides.
nlohmann::json digits_in(const std::string& result);
/// Returns the results of a run with these arguments, which must end with this status.
nlohmann::json digits_of_run(const Words& arguments, int status = 0);

/// The blocks in all the snapshots of an `--out` folder.
std::uint64_t blocks_stored(const std::string& out);

void pause_for(double seconds);
/// Fails the test if it does not come to hold.
void wait_until(const std::function<bool()>& condition);

}  // namespace relsim::test
