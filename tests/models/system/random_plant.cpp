#include <algorithm>

#include "tests/models/system/drawing.hpp"

namespace relsim::test {
namespace {

class PlantDrawing : Drawing {
 public:
  PlantDrawing(std::uint64_t seed, Laws laws) : Drawing(seed, laws) {}

  RandomSystem plant() {
    is_lasting_ = chance(is_markov_ ? 80 : 65);
    has_dates_ = tie(35);
    if (tie(60)) add_crews();
    if (tie(30)) add_stock();
    const int parts = between(1, has_dates_ ? 2 : 3);
    shares_a_spare_ = parts == 3 && tie(50);
    has_copies_ = parts < 3 && chance(35);
    spare_units_ = has_copies_ || parts == 3 ? 1 : 2;
    if (has_copies_) erlangs_left_ = modes_left_ = 1;
    Texts entries;
    for (int index = 1; index <= parts; ++index) parts_.push_back(fmt::format("p{}", index));
    for (const std::string& name : parts_) entries.push_back(name + ": " + part(name));
    add_section("parts", entries);
    add_structure();
    if (tie(20)) add_shock();
    if (tie(30) || (!is_lasting_ && chance(25))) add_phases();
    if (tie(10)) result_.yaml += "while_down: stop\n";
    result_.yaml += "cost: {down: 3, outage: 2}\n";
    add_measures();
    return result_;
  }

 private:
  void add_crews() {
    Texts entries;
    for (const char* name : {"shop", "van"}) {
      if (!crews_.empty() && chance(70)) break;
      Texts keys{fmt::format("size: {}", chance(75) ? 1 : 2), "cost: 2"};
      keys.push_back("order: " + one_of({"priority", "preemptive", "fifo"}));
      if (chance(25)) keys.push_back("travel: " + law(0.2));
      if (has_dates_ && chance(45)) {
        keys.push_back(
            "shifts: " +
            one_of({"{every: 0.9, from: 0.2, to: 0.8}", "{every: 0.6, from: 0.45, to: 0.3}",
                    "[{every: 1.8, from: 0, to: 0.9}, {every: 0.9, from: 0.3, to: 0.6}]"}));
      }
      crews_.emplace_back(name);
      entries.push_back(crews_.back() + ": " + map_of(keys));
    }
    add_section("crews", entries);
  }

  void add_stock() {
    Texts keys{fmt::format("spares: {}", between(1, 2)),
               "cost: {initial: 2, order: 1.5, holding: 0.5}"};
    if (has_dates_ && chance(30)) {
      keys.emplace_back("refill_every: 0.9");
    } else {
      keys.push_back("resupply: " + law(0.6));
      if (chance(25)) keys.emplace_back("reorder: {at: 0, quantity: 2}");
    }
    if (chance(40)) keys.push_back("when_empty: lose, demand: " + law(2));
    add_section("stocks", {"shelf: " + map_of(keys)});
    has_stock_ = true;
  }

  std::string work(double mean) { return chance(12) ? "{law: constant, value: 0}" : law(mean); }

  void add_upkeep(Texts& keys) {
    // A member that is never out keeps its place for good, which no fixed warm-up can wait for.
    keys.push_back("repair: " + (is_lasting_ && parts_.size() > 1 ? law(0.5) : work(0.5)));
    if (has_stock_ && chance(60)) keys.emplace_back("stock: shelf");
    if (!crews_.empty() && chance(80)) {
      keys.push_back("crew: " + one_of(crews_));
      keys.push_back(fmt::format("priority: {}", between(0, 1)));
    }
    if (has_dates_ && chance(35)) {
      keys.push_back("inspect_every: " + one_of({"0.9", "0.6"}));
      if (chance(50)) keys.push_back("inspect_first: " + one_of({"0", "0.3", "1.25"}));
    }
  }

  /// Adds a life, with the keys that only some laws allow.
  void add_life(Texts& keys, double mean, bool is_repaired) {
    const std::string life =
        is_markov_ && erlangs_left_ > 0 && chance(20) ? erlang(mean) : law(mean);
    keys.push_back("life: " + life);
    const auto is = [&](const char* name) { return life.find(name) != std::string::npos; };
    if (is("exponential") && tie(25)) keys.emplace_back("common_cause: 30%");
    if (is_repaired && (is("weibull") || is("exponential")) && chance(is_markov_ ? 10 : 45))
      keys.push_back("restores: " + one_of({"0", "0", "50%"}));
  }

  std::string erlang(double mean) {
    --erlangs_left_;
    return fmt::format("{{law: erlang, shape: 2, mean: {:g}}}", mean);
  }

  std::string modes(const std::string& name, bool is_repaired) {
    Texts entries;
    for (const char* mode : {"a", "b"}) {
      Texts keys{fmt::format("cost: {{failure: {}}}", between(1, 4))};
      add_life(keys, 4, is_repaired);
      if (is_repaired && chance(70)) add_upkeep(keys);
      if (is_repaired && chance(is_markov_ ? 35 : 60)) keys.emplace_back("renews: unit");
      entries.push_back(fmt::format("{}: {}", mode, map_of(keys)));
    }
    counted_.push_back(name + "." + one_of({"a", "b"}));
    return "modes: " + map_of(entries);
  }

  void add_planned_work(Texts& keys, const std::string& name, int count) {
    if ((has_dates_ && chance(45)) || (!is_markov_ && chance(10))) {
      Texts service{"every: " + one_of({"1.8", "0.9"}), "takes: " + work(0.2)};
      if (chance(40)) service.push_back("first: " + one_of({"0", "0.7", "2.2"}));
      if (is_markov_ && chance(20)) service.emplace_back("restores: 0");
      keys.push_back("service: " + map_of(service));
    } else if (!is_markov_ && chance(30)) {
      keys.push_back("replace_at: 1.3, replacement: " + work(0.2));
    } else {
      keys.emplace_back("cost: {failure: 2}");
      return;
    }
    // Few parts with several units have a Markov chain if they take turns.
    if (tie(count == 1 ? 50 : 20)) keys.emplace_back("defer: true");
    keys.emplace_back("cost: {failure: 2, planned: 1}");
    planned_.push_back(name);
  }

  std::string part(const std::string& name) {
    const int count = between(1, 1 + spare_units_);
    spare_units_ -= count - 1;
    const int need = between(1, chance(75) ? std::max(1, count - 1) : count);
    Texts keys{fmt::format("count: {}, need: {}", count, need)};
    if (!is_lasting_ && chance(8)) return map_of({keys.front(), "failure_probability: 0.3"});
    mortal_parts_.push_back(name);
    counted_.push_back(name);
    const bool is_repaired = is_lasting_ || tie(40);
    if (modes_left_ > 0 && chance(40)) {
      --modes_left_;
      keys.push_back(modes(name, is_repaired));
    } else {
      add_life(keys, 2, is_repaired);
    }
    if (chance(50)) keys.push_back("standby: " + one_of({"hot", "cold", "cold", "0.4"}));
    if (count > 1 && tie(15)) keys.emplace_back("load: [1, 2]");
    if (count > need && tie(30)) keys.push_back(switch_over(false));
    if (chance(30)) keys.emplace_back("fails_to_start: 30%");
    if (chance(30)) keys.emplace_back("age: 0.8");
    if (is_repaired) add_upkeep(keys);
    if (is_repaired && chance(6)) keys.emplace_back("starts: down");
    if (is_repaired) add_planned_work(keys, name, count);
    return map_of(keys);
  }

  std::string switch_over(bool may_go_back) {
    Texts keys{"success: " + one_of({"1", "0.7"})};
    if (tie(35)) keys.push_back("delay: " + law(0.3));
    if (may_go_back && chance(60)) keys.emplace_back("back: true");
    return "switch: " + map_of(keys);
  }

  std::string block(const Texts& members) {
    const int kind = between(0, 9);
    Texts keys{(kind < 3 ? "series: " : kind < 6 ? "parallel: " : "standby: ") + list_of(members)};
    if (kind >= 3 && kind < 6 && chance(50)) {
      keys.push_back("load: " +
                     one_of({"[1, 2.5]", fmt::format("{{{}: [0.8, 3]}}", members.front())}));
    }
    if (kind >= 6) keys.push_back("mode: 0.2, " + switch_over(true));
    if (kind < 3 ? chance(60) : tie(15)) keys.emplace_back("while_down: stop");
    return map_of(keys);
  }

  void add_structure() {
    Texts blocks;
    const auto add = [&](const std::string& text) {
      nodes_.push_back(fmt::format("b{}", blocks.size() + 1));
      blocks.push_back(nodes_.back() + ": " + text);
      return nodes_.back();
    };
    const auto copies_of = [&](const std::string& node, int most) {
      const int copies = between(2, most);
      return add(fmt::format("{{copies: {}, of: {}, need: {}{}}}", copies, node, between(1, copies),
                             tie(15) ? ", while_down: stop" : ""));
    };
    nodes_ = parts_;
    Texts loose = parts_;
    if (shares_a_spare_) {
      for (std::string& line : loose = {"p1", "p2"}) {
        line = add(fmt::format("{{standby: [{}, p3], mode: 0.2, exclusive: true, {}}}", line,
                               switch_over(true)));
      }
    }
    const bool copies_first = has_copies_ && (loose.size() == 1 || chance(40));
    if (copies_first) loose.back() = copies_of(loose.back(), has_dates_ ? 2 : 3);
    uncopied_ = loose;
    while (loose.size() > 1) {
      const Texts members(loose.end() - between(2, static_cast<int>(loose.size())), loose.end());
      loose.resize(loose.size() - members.size());
      loose.push_back(add(block(members)));
    }
    if (has_copies_ && !copies_first) uncopied_ = loose = {copies_of(loose.front(), 2)};
    if (!blocks.empty()) add_section("blocks", blocks);
    result_.yaml += "system: " + loose.front() + "\n";
  }

  void add_shock() {
    if (mortal_parts_.empty()) return;
    const std::string every = law(3);
    add_section("shocks", {fmt::format("surge: {{every: {}, fails: {}, probability: {}}}", every,
                                       list_of(mortal_parts_), one_of({"1", "0.5"}))});
    causes_.emplace_back("surge");
  }

  void add_phases() {
    const bool are_fixed = has_dates_ || !is_lasting_ || !is_markov_ ? chance(70) : false;
    Texts calm{"lasts: " + (are_fixed ? "1.1" : law(1))};
    Texts peak{"load: " + one_of({"2", "0", "{p1: 3}", "1"})};
    if (is_lasting_ || chance(70)) peak.push_back("lasts: " + (are_fixed ? "0.7" : law(0.6)));
    if (chance(35)) peak.emplace_back("repair: false");
    if (chance(50))
      peak.push_back("system: " +
                     one_of({"{series: " + list_of(uncopied_) + "}", uncopied_.back()}));
    add_section("phases", {"calm: " + map_of(calm), "peak: " + map_of(peak)});
    causes_.emplace_back("peak");
    has_phases_ = true;
  }

  void add_measures() {
    const std::string node = one_of(nodes_) + ".";
    const std::string part = one_of(parts_);
    const std::string counted = counted_.empty() ? part : one_of(counted_);
    causes_.push_back(part);
    const std::string cause = one_of(causes_);
    add_section("rewards", {fmt::format("output: system * {} + {}", part,
                                        has_phases_ && chance(50) ? "peak" : one_of(nodes_)),
                            "served: 1 + 2 * system"});
    Texts& early = result_.early_measures;
    Texts& late = result_.long_run_measures;
    early = {"reliability(2)",
             "availability(2.3)",
             "mean_unavailability(3)",
             "failures(3)",
             "cost(3)",
             "output.total(3)",
             node + "reliability(1.6)",
             node + "downtime(3)",
             node + "failures(3)",
             counted + ".unit_failures(3)",
             cause + ".downtime_share(3)"};
    if (!has_dates_) {
      early.insert(early.end(), {"downtime_exceeds(3, 0.4)", "served.total_quantile(3, 20%)",
                                 "failure_frequency(1.5)", counted + ".unit_failure_rate(1.5)"});
    }
    if (has_stock_) early.insert(early.end(), {"shelf.sufficiency(1.5)", "shelf.cost(3)"});
    for (const std::string& name : planned_) early.push_back(name + ".planned(3)");
    if (!is_lasting_) return;

    late = {"availability",
            "failure_frequency",
            "cost_rate",
            "output",
            node + "availability",
            node + "mttr",
            counted + ".unit_failure_rate",
            cause + ".downtime_share"};
    if (!has_dates_)
      late.insert(late.end(), {"outage_exceeds(0.3)", node + "outage_quantile(70%)"});
    if (has_stock_) late.insert(late.end(), {"shelf.fill_rate", "shelf.wait", "shelf.cost_rate"});
    for (const std::string& crew : crews_)
      late.insert(late.end(), {crew + ".utilization", crew + ".wait"});
    for (const std::string& name : planned_) late.push_back(name + ".planned_rate");
  }

  bool is_lasting_ = false, has_dates_ = false, has_stock_ = false, has_phases_ = false;
  bool has_copies_ = false, shares_a_spare_ = false;
  Texts parts_, mortal_parts_, nodes_, crews_;
  Texts uncopied_;  ///< The nodes that a phase's system may name.
  Texts counted_, planned_, causes_;
  // These two keep the chain small.
  int spare_units_ = 2;
  int modes_left_ = 2;
};

}  // namespace

RandomSystem random_plant(std::uint64_t seed, Laws laws) {
  return PlantDrawing(seed, laws).plant();
}

}  // namespace relsim::test
