#pragma once

namespace relsim {

/// Makes every deadline with an end pass at once. The first reason is kept: a signal's number, or
/// anything else but 0. A signal handler may call this.
void interrupt(int reason);
/// The reason, or 0.
int interruption();

/// Whether any deadline was found to have passed since the last call. If none was, more time would
/// have changed nothing.
bool clock_has_cut_in();

}  // namespace relsim
