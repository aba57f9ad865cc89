#include <memory>

#include "cli/batch/batch.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {

Command check_command() {
  const auto options = std::make_shared<BatchOptions>();
  return {"check", "Read and validate only", options->arguments(), [options] {
            Batch batch(*options);
            for (const ScenarioResult& result : batch.results) {
              if (options->prints_text() && result.status == Status::done) {
                print(printable(result.file) + ": valid\n");
              }
            }
            return batch.finish(*options);
          }};
}

}  // namespace relsim::cli
