#include "cli/batch/signals.hpp"

#include <csignal>
#include <initializer_list>

namespace relsim::cli {
namespace {

constinit CancellationToken signalled;

void handle_interrupts(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (number == SIGHUP && action.sa_handler == SIG_IGN) continue;
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

}  // namespace

CancellationToken& signal_token() { return signalled; }

void catch_interrupts() {
  handle_interrupts([](int number) { signalled.cancel(number); });
}

void release_interrupts() { handle_interrupts(SIG_DFL); }

}  // namespace relsim::cli
