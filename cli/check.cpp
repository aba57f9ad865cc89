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
            for (std::size_t i = 0; i < batch.results.size(); ++i) {
              const ScenarioResult& result = batch.results[i];
              if (!options->prints_text() || result.status != Status::done) continue;
              print(printable(result.file) + ": valid\n");
              if (!batch.studies[i]) continue;
              for (const std::string& note : batch.studies[i]->notes())
                print("  " + printable(note) + "\n");
            }
            return batch.finish(*options);
          }};
}

}  // namespace relsim::cli
