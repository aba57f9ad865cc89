#include "cli/help/guide.hpp"

#include <map>

namespace relsim::cli {

const Guide& program_guide() {
  static const Guide guide{
      "Simulates the failures, repairs, spares and queues that a YAML scenario describes, solves "
      "the same model exactly where that is possible, and says whether the two agree.",
      {{"Start from a built-in scenario", "relsim examples pumps > pumps.yaml"},
       {"Simulate it, solve it and compare", "relsim run pumps.yaml"}},
      "commands.md"};
  return guide;
}

Guide guide_to(const std::string& command) {
  static const std::map<std::string, Guide> guides{
      {"run",
       {"Simulates each scenario until its intervals are narrow enough or its time is up, solves "
        "it exactly where a method applies, and gives a verdict on each measure. It sweeps and "
        "sizes where the file asks. A flag wins over the same key under `run` in the file.",
        {{"Try a shorter repair", "relsim run scenarios/pumps.yaml --set fix=1d --precision 5%"},
         {"Run a folder; the same command again goes on where it stopped",
          "relsim run scenarios/markov --precision 5% --total-time 8h --out night"}},
        "scenarios.md"}},
      {"solve",
       {"Like `run` with no simulation. A measure that has no exact value is listed with the "
        "reason. Claims, sweeps and sizing work as in `run`.",
        {{"Give the exact values", "relsim solve scenarios/pumps.yaml"},
         {"Put a sweep in a spreadsheet",
          "relsim solve scenarios/sweeps/load_and_places.yaml --csv loss.csv"}},
        "scenarios.md"}},
      {"check",
       {"Reads each scenario, its data files and every point of its sweep, and computes nothing. "
        "An error gives the file, the line, the column and the mend. The flags that change a "
        "scenario are checked too.",
        {{"Check a folder before a long run", "relsim check scenarios/queues"}},
        "scenarios.md"}},
      {"repeat",
       {"Runs the scenarios that a JSON result holds, for just as many replications, even where "
        "the clock had stopped them. The exit status is 1 if an estimate is not the same. A result "
        "of another release runs to its stored settings, and is compared within the errors.",
        {{"Store a result", "relsim run scenarios/pumps.yaml --precision 5% --json pumps.json"},
         {"Check that it can be reproduced", "relsim repeat pumps.json"}},
        "overnight.md"}},
      {"explain",
       {"Shows the working behind the numbers: a system's minimal paths and cuts, its orthogonal "
        "form and which parts matter most, and the states and equations of a Markov chain.",
        {{"Find the weakest part", "relsim explain scenarios/data/parts_list.yaml --at 1y"},
         {"Draw the states, for `dot -Tsvg`",
          "relsim explain scenarios/pumps.yaml --dot-graph pumps.dot"}},
        "explain.md"}},
      {"report",
       {"Makes the page that `--html` would have written, with no new run. It opens offline, in "
        "any browser.",
        {{"Store a result", "relsim solve scenarios/sweeps/curves.yaml --json curves.json"},
         {"Draw it", "relsim report curves.json --html curves.html"}},
        "report.md"}},
      {"buffer",
       {"Sizes the buffer before a link or a server, with no scenario file. Say how items leave "
        "with `--link`, `--service` or `--clock`. A time with no unit is in seconds.",
        {{"Lose at most one packet in a billion",
          "relsim buffer --rate 900/s --service 1ms --cell 64B --loss 1e-9"},
         {"Mixed packets in bursts",
          "relsim buffer --link 1Gbit/s --size imix --load 60% --burstiness 3 --loss 1e-6 --print"},
         {"Start a scenario from the question",
          "relsim buffer --rate 900/s --clock 1ms --loss 1e-6 --print > link.yaml"}},
        "size-a-buffer.md"}},
      {"spares",
       {"Sizes a stock of spares, with no scenario file. Give either `--life` or `--parts`, and "
        "either `--mission` or `--resupply`. A time with no unit is in hours.",
        {{"Keep 12 units going for two years",
          "relsim spares --life 20000h --count 12 --mission 2y --target 95%"},
         {"Find the cheapest kit for a parts list",
          "relsim spares --parts scenarios/data/controller_parts.csv --mission 5y --target 95%"}},
        "size-a-spares-kit.md"}},
      {"fit",
       {"Fits several laws to times to failure, ranks them and tests each. Units that still work "
        "count too. The last line is the best law, ready for a scenario.",
        {{"Find the law of a pump's life", "relsim fit scenarios/data/pump_lives.csv"},
         {"Estimate the faults left in a program",
          "relsim fit scenarios/data/software_gaps.csv --growth"}},
        "fit.md"}},
      {"diagnose",
       {"Finds the least sets of checks that tell a faulty object from a sound one, and those "
        "that also tell which fault it has.",
        {{"From a table of checks against faults",
          "relsim diagnose scenarios/data/receiver_faults.csv"},
         {"From a logic circuit", "relsim diagnose scenarios/data/half_adder.circuit"}},
        "diagnose.md"}},
      {"examples",
       {"With no name, or with a topic, lists the examples and their titles. With the name of "
        "one, prints it; its topic may be left out. `--out` never replaces a file that differs.",
        {{"Start a scenario of your own", "relsim examples call_centre > desk.yaml"},
         {"Get one with its data file", "relsim examples parts_list --out board"},
         {"Get them all, where the manual expects them", "relsim examples --out scenarios"}},
        "commands.md"}},
      {"schema",
       {"With this schema, an editor that runs the YAML language server completes and explains "
        "the keys of a scenario. Start the scenario with the line "
        "`# yaml-language-server: $schema=scenario.schema.json`.",
        {{"Put it beside your scenarios", "relsim schema > scenario.schema.json"}},
        "install.md"}},
      {"help",
       {"An installed relsim has the man page and the completion already.",
        {{"The same as `relsim run --help`", "relsim help run"},
         {"Write a script for bash to source", "relsim help --completion > relsim.bash"}},
        "install.md"}}};
  const auto found = guides.find(command);
  return found == guides.end() ? Guide() : found->second;
}

const std::vector<std::string>& exit_status_meanings() {
  static const std::vector<std::string> meanings{
      "All is well", "A verdict is `differs`, a claim fails, or no design is feasible",
      "The input or the command line is wrong", "The time ran out before the work was done",
      "A file could not be written, or relsim itself failed"};
  return meanings;
}

}  // namespace relsim::cli
