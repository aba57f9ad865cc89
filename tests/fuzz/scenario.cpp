#include "sim/study/scenario.hpp"

#include <tuple>

#include "models/kinds.hpp"
#include "models/queue/read/trace_file.hpp"
#include "models/queue/simulate/simulate.hpp"
#include "sim/diagnosis/circuit.hpp"
#include "sim/input/named_table.hpp"
#include "sim/input/text_file.hpp"
#include "sim/study/sizing.hpp"
#include "sim/study/sweep.hpp"
#include "tests/fuzz/attempt.hpp"

namespace relsim {

/// Takes the place of the real one, as does the next, so that a made-up name opens no file.
std::shared_ptr<const void> read_named_table(const Field& name, const csv::Choices& choices,
                                             std::type_index /*type*/, const ParseTable& parse) {
  const bool is_list = name.key() == "parts_from" || name.text().find("part") != std::string::npos;
  return parse({is_list ? "name,count,fit,mttr\nfan,2,900,4\nrelay,5,40,\nfan,1,700,\n"
                        : "time\n3\n7.5\n",
                "fuzz.csv", name.scope().time_unit, choices})
      .first;
}

std::shared_ptr<const queue::Trace> queue::read_named_trace(const Field& /*field*/) {
  return std::make_shared<const Trace>(std::vector{1.0, 1.0, 2.5}, std::vector{64.0, 1500.0, 64.0});
}

/// The real one simulates.
std::optional<queue::Spec> queue::refine_traffic(const Spec& /*spec*/,
                                                 const Deadline& /*deadline*/) {
  return std::nullopt;
}

namespace {

void read_as_scenario(const std::string& text) {
  const Scenario scenario(text, "fuzz.yaml", model_kinds());
  const std::vector<Parameter> point = Sweep::read(scenario).points.back();
  std::ignore = scenario.has("size") ? check_sizing(scenario, point, {}) : scenario.design(point);
}

}  // namespace
}  // namespace relsim

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace relsim;
  fuzz::attempt([&] {
    const std::string text = decode_text({data, size}, "fuzz.yaml");
    if (text.find("gates:") == std::string::npos) return read_as_scenario(text);
    diagnosis::read_circuit(text, "fuzz.circuit");
  });
  return 0;
}
