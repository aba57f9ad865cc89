#include <memory>

#include "cli/batch/batch.hpp"
#include "cli/command.hpp"

namespace relsim::cli {

Command solve_command() {
  const auto options = std::make_shared<BatchOptions>();
  return {"solve", "Give exact values only", options->working_arguments(), [options] {
            Batch batch(*options);
            batch.run(*options, Sides::exact_only);
            return batch.finish(*options);
          }};
}

}  // namespace relsim::cli
