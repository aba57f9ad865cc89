#include "tests/models/system/random_system.hpp"

#include <algorithm>
#include <map>

#include "tests/models/system/drawing.hpp"

namespace relsim::test {
namespace {

class SystemDrawing : Drawing {
 public:
  SystemDrawing(std::uint64_t seed, Laws laws) : Drawing(seed, laws) {}

  RandomSystem system() {
    is_lasting_ = chance(is_markov_ ? 70 : 45);
    mode_ = one_of({"hot", "cold", "cold", "0.5"});
    period_ = chance(12) ? "0.9" : "";
    for (int part = between(1, 4); part > 0; --part) parts_.push_back(fmt::format("p{}", part));
    if (tie(40)) add_stocks();
    if (tie(55)) add_crew();
    Texts parts;
    for (const std::string& name : parts_) parts.push_back(name + ": " + part(name));
    add_section("parts", parts);
    if (tie(25)) add_shock();
    add_structure();
    if (tie(20)) result_.yaml += "while_down: stop\n";
    add_measures();
    return result_;
  }

 private:
  void add_crew() {
    const int size = chance(75) ? 1 : 2;
    const std::string order = one_of({"priority", "preemptive", "fifo"});
    add_section("crews", {fmt::format("shop: {{size: {}, order: {}}}", size, order)});
    has_crew_ = true;
    has_priorities_ = order != "fifo";
  }

  std::string stock(bool has_depot) {
    const int spares = between(0, 2);
    Texts keys{fmt::format("spares: {}", spares)};
    if (!has_depot && !is_lasting_ && chance(50)) {
      if (chance(30)) keys.push_back("demand: " + law(2));
    } else if (!has_depot && stocks_.empty() && !period_.empty() && chance(50)) {
      keys.push_back("refill_every: " + period_);
    } else {
      if (has_depot) keys.emplace_back("from: depot");
      keys.push_back("resupply: " + law(0.6));
      if (chance(30)) keys.emplace_back("channels: 1");
      if (chance(25))
        keys.push_back(fmt::format("reorder: {{at: {}, quantity: 2}}", between(0, 1)));
    }
    return map_of(keys);
  }

  void add_stocks() {
    Texts entries;
    const bool has_depot = chance(25);
    if (has_depot) {
      entries.push_back("depot: " + stock(false));
      stocks_.emplace_back("depot");
    }
    entries.push_back("shelf: " + stock(has_depot));
    stocks_.emplace_back("shelf");
    add_section("stocks", entries);
  }

  std::string switch_over(const Texts& barred_parts) {
    Texts keys;
    if (tie(50)) keys.push_back("delay: " + law(0.4));
    if (const std::string part = one_of(parts_);
        std::count(barred_parts.begin(), barred_parts.end(), part) == 0 && tie(35)) {
      keys.push_back("part: " + part);
    }
    if (keys.empty() || chance(50)) keys.push_back("success: " + one_of({"0.5", "0.8"}));
    return "switch: " + map_of(keys);
  }

  void add_repair(Texts& keys) {
    const bool has_stock = !stocks_.empty() && chance(65);
    if (has_stock) keys.push_back("stock: " + (chance(75) ? stocks_.back() : stocks_.front()));
    if (!has_stock || chance(50)) {
      // A member that is never out keeps its place for good, which no fixed warm-up can wait for.
      const bool is_at_once = !is_lasting_ && chance(20);
      keys.push_back("repair: " + (is_at_once ? "{law: constant, value: 0}" : law(0.6)));
      if (has_crew_ && chance(80)) {
        keys.emplace_back("crew: shop");
        if (has_priorities_) keys.push_back(fmt::format("priority: {}", between(0, 1)));
      }
    }
    if (!period_.empty() && chance(50)) keys.push_back("inspect_every: " + period_);
    if (chance(8)) keys.emplace_back("starts: down");
    if (!is_markov_ && chance(12)) {
      keys.emplace_back("replace_at: 1.7");
      if (chance(50)) keys.push_back("replacement: " + law(0.3));
    }
  }

  std::string part(const std::string& name) {
    const int most = std::min(parts_.size() <= 2 && period_.empty() ? 4 : 3, 1 + spare_units_);
    const int count = chance(35) ? 1 : between(1, most);
    spare_units_ -= count - 1;
    const int need = between(1, chance(75) ? std::max(1, count - 1) : count);
    Texts keys{fmt::format("count: {}, need: {}", count, need)};
    if (!is_lasting_ && chance(10)) {
      keys.emplace_back("survival: 0.7");
      return map_of(keys);
    }
    mortal_parts_.push_back(name);
    keys.push_back("life: " + law(2));
    if (chance(60)) keys.push_back("standby: " + one_of({"hot", "cold", "0.4"}));
    if (count > 1 && tie(25)) keys.push_back("load: " + one_of({"[1, 2]", "[0.7, 1, 3]"}));
    if (count > need && tie(50)) keys.push_back(switch_over({name}));
    if (is_lasting_ || tie(50)) add_repair(keys);
    return map_of(keys);
  }

  void add_shock() {
    Texts struck;
    for (const std::string& part : mortal_parts_) {
      if (struck.empty() || chance(60)) struck.push_back(part);
    }
    if (struck.empty()) return;
    const std::string every = law(2.5);
    add_section("shocks", {fmt::format("surge: {{every: {}, fails: {}, probability: {}}}", every,
                                       list_of(struck), one_of({"1", "0.5"}))});
  }

  std::string network(const Texts& members) {
    const Texts ends{"[A, B]", "[A, C]", "[C, B]", "[B, C]"};
    Texts links;
    for (std::size_t link = 0; link < members.size(); ++link) {
      links.push_back(members[link] + ": " + ends[link]);
    }
    const std::string terminals = one_of({"[A, B]", "[A, C]", "all"});
    const bool is_directed = terminals != "all" && chance(40);
    return fmt::format("{{network: {}, between: {}{}}}", map_of(links), terminals,
                       is_directed ? ", one_way: [" + members.back() + "]" : "");
  }

  std::string block(const Texts& members) {
    const int size = static_cast<int>(members.size());
    const int kind = between(0, 9);
    if (kind < 2) return map_of({"series: " + list_of(members)});
    if (kind < 3) return map_of({"parallel: " + list_of(members)});
    if (kind < 4)
      return fmt::format("{{at_least: {}, of: {}}}", between(1, size), list_of(members));
    if (kind < 5) return network(members);
    Texts keys{"standby: " + list_of(members), fmt::format("need: {}", between(1, size - 1)),
               "mode: " + mode_};
    // A member that is its block's switch is never switched away from, and keeps its place for
    // good.
    if (chance(60))
      keys.push_back(switch_over(is_lasting_ ? parts_under_[nodes_.back()] : Texts()));
    return map_of(keys);
  }

  /// Joins nodes into blocks until one is left. Now and then a node is used twice.
  void add_structure() {
    Texts blocks;
    Texts loose = nodes_ = parts_;
    for (const std::string& part : parts_) parts_under_[part] = {part};
    while (loose.size() > 1) {
      Texts members;
      for (int size = between(2, static_cast<int>(loose.size())); size > 0; --size) {
        members.push_back(one_of(loose));
        std::erase(loose, members.back());
      }
      const std::string again = one_of(nodes_);
      if (chance(25) && members.size() < 4 &&
          std::count(members.begin(), members.end(), again) == 0) {
        members.push_back(again);
      }
      nodes_.push_back(fmt::format("b{}", blocks.size() + 1));
      loose.push_back(nodes_.back());
      for (const std::string& member : members) {
        for (const std::string& part : parts_under_[member])
          parts_under_[nodes_.back()].push_back(part);
      }
      blocks.push_back(nodes_.back() + ": " + block(members));
      if (!is_markov_ && chance(15))
        blocks.back().insert(blocks.back().size() - 1, ", time_reserve: 0.3");
    }
    if (!blocks.empty()) add_section("blocks", blocks);
    result_.yaml += "system: " + loose.front() + "\n";
  }

  void add_measures() {
    const std::string node = one_of(nodes_) + ".";
    const std::string part = one_of(parts_);
    add_section("rewards", {fmt::format("output: system * {} + {}", part, one_of(nodes_))});
    Texts& early = result_.early_measures;
    early = {"reliability(1.5)",
             "availability(2)",
             "mean_availability(3)",
             "failures(3)",
             "output(2)",
             node + "reliability(2)",
             node + "availability(3)",
             part + ".unit_failures(3)"};
    for (const std::string& stock : stocks_) early.push_back(stock + ".sufficiency(1.5)");
    if (!is_lasting_) return;

    Texts& late = result_.long_run_measures;
    late = {"availability",     "failure_frequency",   "mean_down_time",     "output",
            "shop.utilization", node + "availability", node + "mean_up_time"};
    if (period_.empty()) late.emplace_back("interval_reliability(0.5)");
    for (const std::string& stock : stocks_) {
      for (const char* word : {".fill_rate", ".backorders", ".on_hand", ".wait"}) {
        late.push_back(stock + word);
      }
    }
  }

  bool is_lasting_ = false, has_crew_ = false, has_priorities_ = false;
  std::string mode_;  ///< One for all standby blocks, since a part may lie in several.
  std::string period_;
  Texts parts_, mortal_parts_, nodes_, stocks_;
  std::map<std::string, Texts> parts_under_;
  int spare_units_ = 3;  ///< This keeps the chain small.
};

}  // namespace

RandomSystem random_system(std::uint64_t seed, Laws laws) {
  return SystemDrawing(seed, laws).system();
}

}  // namespace relsim::test
