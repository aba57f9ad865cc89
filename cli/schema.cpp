#include <span>

#include "cli/command.hpp"
#include "cli/embedded_file.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"

namespace relsim::cli {

std::span<const EmbeddedFile> schema_files();

Command schema_command() {
  return {"schema", "Print the JSON Schema of a scenario, for an editor", {}, []() -> int {
            print(schema_files().front().text);
            return exit_all_well;
          }};
}

}  // namespace relsim::cli
