#pragma once

#include "sim/base/cancellation.hpp"

namespace relsim::cli {

/// The token that signals cancel, with their number as the reason. It stops only the runs that take
/// it as their parent.
CancellationToken& signal_token();

/// From now on SIGINT, SIGTERM and SIGHUP cancel that token and do not end the process. Under
/// `nohup`, SIGHUP stays ignored.
void catch_interrupts();
/// Lets those signals end the process again.
void release_interrupts();

}  // namespace relsim::cli
