#include "models/system/simulate/layout.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <set>

#include "models/system/measure_traits.hpp"

namespace relsim::system {
namespace {

/// Returns the numbers of entries that each lead to a job, the most urgent first.
template <class Entry>
std::vector<Index> by_priority(const std::vector<Entry>& entries, const std::vector<Job>& jobs) {
  std::vector<Index> order(entries.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index id) { return jobs[entries[id].job].priority; });
  return order;
}

}  // namespace

Layout::Layout(const Spec& system, Records records)
    : JobTable(system),
      spec(system),
      parts(system.parts.size()),
      groups(system.nodes()),
      reserve_timers(system.nodes(), no_index) {
  lay_out_units();
  lay_out_lives();
  lay_out_crews();
  lay_out_blocks();
  lay_out_standby_slots();
  lay_out_governors();
  lay_out_other_timers();
  choose_records(records);
  choose_short_cuts();
  survey_laws();
}

Index Layout::add_timer(Timer::Kind kind, std::size_t subject) {
  timers.push_back({kind, static_cast<Index>(subject)});
  return static_cast<Index>(timers.size() - 1);
}

// The calendar breaks ties by number, so urgent parts report their failures first.
void Layout::lay_out_units() {
  parts_by_priority.resize(parts.size());
  std::iota(parts_by_priority.begin(), parts_by_priority.end(), 0);
  std::stable_sort(parts_by_priority.begin(), parts_by_priority.end(), [&](Index a, Index b) {
    return spec.parts[a].priority < spec.parts[b].priority;
  });
  for (const Index id : parts_by_priority) {
    const Part& part = spec.parts[id];
    PartRules& rules = parts[id];
    rules = {.first_unit = units, .count = part.count, .need = part.need};
    rules.seamless =
        part.count == part.need ||
        (part.idle_ageing == 1 && part.fails_to_start == 0 && part.switch_over.is_perfect());
    rules.tracks_lives = tracks_lives(id);
    rules.has_life = part.failure.has_life() && !rules.tracks_lives;
    rules.is_replaced = part.replace_at && !rules.tracks_lives;
    defers_work |= part.defer;
    if (part.starts_down || part.survival) doubtful_parts.push_back(id);
    const auto count = static_cast<Index>(part.count);
    if (!rules.seamless)
      groups[id] = {units, count, static_cast<Index>(part.need), &part.switch_over};
    for (Index unit = 0; unit < count; ++unit) add_timer(Timer::Kind::unit, id);
    node_of_slot.insert(node_of_slot.end(), count, id);
    units += count;
  }
}

void Layout::lay_out_lives() {
  for (const Index id : by_priority(lives, jobs)) {
    lives[id].first_timer = static_cast<Index>(timers.size());
    for (int i = 0; i < parts[lives[id].part].count; ++i) add_timer(Timer::Kind::life, id);
  }
  end_of_life_timers = static_cast<Index>(timers.size());
}

void Layout::lay_out_crews() {
  const bool phases_pause = !std::ranges::all_of(spec.phases, &Phase::repairs);
  std::vector<Crew> all = spec.crews;
  if (phases_pause || defers_work) all.push_back({.size = std::numeric_limits<int>::max()});
  std::vector<std::map<int, std::vector<Index>>> served(all.size());
  for (Index id = 0; id < jobs.size(); ++id) {
    Job& job = jobs[id];
    if (job.crew == no_index && (phases_pause || spec.parts[job.part].defer))
      job.crew = static_cast<Index>(spec.crews.size());
    if (job.crew == no_index || job.work == nullptr) continue;
    served[job.crew][all[job.crew].order == Crew::Order::fifo ? 0 : job.priority].push_back(id);
  }
  for (Index id = 0; id < all.size(); ++id) {
    const Crew& crew = all[id];
    const Index first_queue = queues;
    for (const auto& [priority, alike] : served[id]) {
      for (const Index job : alike) {
        jobs[job].queue = queues;
        if (job >= of_part(parts.size())) continue;
        parts[jobs[job].part].crew = id;
        parts[jobs[job].part].queue = queues;
      }
      ++queues;
    }
    const auto first_shift = static_cast<Index>(shifts.size());
    for (const Shift& shift : crew.shifts) shifts.push_back({shift, id, no_index});
    const bool preemptive = crew.order == Crew::Order::preemptive && queues > first_queue + 1;
    crews.push_back({crew.size, preemptive, first_queue, queues,
                     preemptive || phases_pause || !crew.shifts.empty(),
                     crew.travel ? &*spec.crews[id].travel : nullptr, first_shift,
                     static_cast<Index>(shifts.size())});
  }
}

void Layout::lay_out_standby_slots() {
  const bool any_may_not_start =
      std::ranges::any_of(spec.parts, [](const Part& part) { return part.fails_to_start > 0; });
  std::vector<bool> holds_one(spec.nodes());
  std::map<NodeId, std::map<std::size_t, Index>> exclusive_slots;
  for (NodeId id = 0; id < spec.nodes(); ++id) {
    holds_one[id] =
        spec.is_part(id)
            ? spec.parts[id].fails_to_start > 0
            : std::ranges::any_of(spec.block(id).members, [&](NodeId in) { return holds_one[in]; });
  }
  for (Index slot = 0; slot < node_of_slot.size(); ++slot) {
    const Index node = node_of_slot[slot];
    if (any_may_not_start) may_not_start.push_back(holds_one[occupant_of(slot)]);
    if (slot >= units && spec.block(node).exclusive)
      exclusive_slots[occupant_of(slot)][*spec.block(node).exclusive] = slot;
  }
  has_exclusive_blocks = !exclusive_slots.empty();
  std::vector<std::vector<Index>> rivals(has_exclusive_blocks ? node_of_slot.size() : 0);
  for (const auto& [member, slots] : exclusive_slots) {
    for (const auto& [own_rank, own] : slots) {
      for (const auto& [rank, slot] : slots) rivals[own].push_back(slot);
    }
  }
  rival_slots = Rows(rivals);
}

void Layout::lay_out_governors() {
  std::vector<std::vector<Governor>> of_parts(parts.size());
  std::vector<std::vector<Index>> of_blocks(spec.nodes());
  for (auto id = static_cast<Index>(parts.size()); id < spec.nodes(); ++id) {
    const Block& block = spec.block(id);
    if (block.load.empty() && !block.stops_while_down) continue;
    for (std::size_t i = 0; i < block.members.size(); ++i) {
      const std::vector<double> load = block.load.empty() ? std::vector{1.0} : block.load[i];
      for (const NodeId part : spec.parts_in(block.members[i])) {
        if (of_parts[part].empty() || of_parts[part].back().block != id) {
          of_parts[part].push_back({id, {0}, block.stops_while_down});
          of_blocks[id].push_back(static_cast<Index>(part));
        }
        std::vector<double>& greatest = of_parts[part].back().load;
        greatest.resize(std::max(greatest.size(), load.size()), greatest.back());
        for (std::size_t down = 0; down < greatest.size(); ++down)
          greatest[down] = std::max(greatest[down], load[std::min(down, load.size() - 1)]);
      }
    }
  }
  governors = Rows(of_parts);
  governed = Rows(of_blocks);
}

void Layout::choose_records(Records records) {
  using enum Measure::Kind;
  counts_jobs = records_triggers = records == Records::all;
  for (const Measure& measure : spec.measures) {
    const bool is_share = measure.kind == downtime_share || measure.kind == downtime_share_by;
    records_triggers |= is_share;
    if (measure.kind == utilization) crews[measure.subject].keeps_shifts = true;
    counts_jobs |= measure.mode || measure.kind == planned || measure.kind == planned_rate ||
                   is_a_cost(measure.kind);
  }
  if (spec.copies.empty() && !counts_jobs) return;
  for (NodeId id = 0; id < spec.nodes(); ++id)
    census_of.push_back(spec.is_copied(id) ? static_cast<Index>(*spec.copy_group[id]) : no_index);
  if (spec.system) census_of[*spec.system] = static_cast<Index>(spec.copies.size());
}

void Layout::choose_short_cuts() {
  // The short cut keeps no count of a crew's waiting jobs, and knows nothing of travel or pauses.
  std::vector<bool> is_plain_crew;
  for (const CrewRules& crew : crews) {
    is_plain_crew.push_back(crew.travel == nullptr && crew.first_shift == crew.end_shift &&
                            !defers_work && std::ranges::all_of(spec.phases, &Phase::repairs));
  }
  for (const Measure& measure : spec.measures) {
    if (measure.kind == Measure::Kind::crew_wait) is_plain_crew[measure.subject] = false;
  }
  std::set<Index> read_by_rewards;
  for (const Reward& reward : spec.rewards) {
    for (const std::size_t input : reward.level.variables()) {
      if (spec.is_copied(input)) read_by_rewards.insert(census_of[input]);
    }
  }
  const bool phases_load =
      std::ranges::any_of(spec.phases, [](const Phase& phase) { return !phase.load.empty(); });
  is_steady &= !defers_work;
  for (NodeId id = 0; id < parts.size(); ++id) {
    const Part& part = spec.parts[id];
    PartRules& rules = parts[id];
    rules.steady = rules.seamless && (part.idle_ageing == 1 || spec.holders[id].empty()) &&
                   !spec.stops_while_down && part.load == std::vector{1.0} && !phases_load &&
                   governors[id].empty() && !rules.tracks_lives;
    const bool is_recorded = records_triggers || (counts_jobs && part.replace_at) ||
                             (spec.is_copied(id) && read_by_rewards.contains(census_of[id]));
    rules.direct = part.repair && !part.stock && !part.inspect_every && !rules.tracks_lives &&
                   part.fails_to_start == 0 && !is_recorded &&
                   (rules.crew == no_index || is_plain_crew[rules.crew]);
    rules.never_ties = rules.steady && rules.direct && !part.replace_at &&
                       part.failure.has_continuous_life() && !part.repair->has_atoms();
    is_steady &= rules.steady;
  }
}

void Layout::lay_out_blocks() {
  std::vector<std::vector<Parent>> parents_of(spec.nodes());
  for (auto id = static_cast<Index>(parts.size()); id < spec.nodes(); ++id) {
    const Block& block = spec.block(id);
    const bool standby = block.kind == Block::Kind::standby;
    if (standby) {
      groups[id] = {static_cast<Index>(node_of_slot.size()),
                    static_cast<Index>(block.members.size()),
                    static_cast<Index>(block.need),
                    &block.switch_over,
                    no_index,
                    block.switches_back};
    }
    for (const NodeId member : block.members) {
      const std::vector<NodeId>& holders = spec.holders[member];
      parents_of[member].push_back(
          {id, standby ? static_cast<Index>(node_of_slot.size()) : no_index,
           std::count(holders.begin(), holders.end(), id) > 0, !block.load.empty()});
      if (standby) node_of_slot.push_back(id);
    }
    if (block.time_reserve > 0) reserve_timers[id] = add_timer(Timer::Kind::reserve, id);
    is_steady &= !standby;
  }
  parents = Rows(parents_of);
}

void Layout::lay_out_other_timers() {
  for (Group& group : groups) {
    if (group.slots == 0 || !group.switch_over->delay) continue;
    group.first_timer = static_cast<Index>(timers.size());
    for (Index i = 0; i < group.slots; ++i)
      add_timer(Timer::Kind::switch_over, group.first_slot + i);
  }
  for (const Index id : by_priority(inspections, jobs))
    inspections[id].timer = add_timer(Timer::Kind::inspection, id);
  for (const Shock& shock : spec.shocks) {
    shock_timers.push_back(add_timer(Timer::Kind::shock, shock_timers.size()));
    std::vector<Index>& struck = struck_parts.emplace_back(shock.parts.begin(), shock.parts.end());
    std::sort(struck.begin(), struck.end(),
              [&](Index a, Index b) { return parts[a].first_unit < parts[b].first_unit; });
  }
  for (const Stock& stock : spec.stocks) {
    const std::size_t id = stocks.size();
    StockTimers& own = stocks.emplace_back();
    if (stock.resupply) own.delivery = add_timer(Timer::Kind::delivery, id);
    if (stock.refill_every) own.refill = add_timer(Timer::Kind::refill, id);
    if (stock.demand) own.demand = add_timer(Timer::Kind::demand, id);
  }
  for (std::size_t id = 0; id < common_causes.size(); ++id)
    shock_timers.push_back(add_timer(Timer::Kind::common_cause, id));
  for (const Index id : parts_by_priority) {
    if (!spec.parts[id].service) continue;
    service_timers.resize(parts.size(), no_index);
    service_timers[id] = add_timer(Timer::Kind::service, id);
  }
  for (std::size_t id = 0; id < shifts.size(); ++id)
    shifts[id].timer = add_timer(Timer::Kind::shift, id);
  if (!spec.phases.empty()) phase_timer = add_timer(Timer::Kind::phase, 0);
}

void Layout::survey_laws() {
  double shortest = std::numeric_limits<double>::max();
  const auto fixed_time = [&](std::optional<double> time) {
    if (time.value_or(0) == 0) return;
    has_ties = true;
    shortest = std::min(shortest, *time);
  };
  const auto random_time = [&](const std::optional<Law>& law) {
    if (!law || law->max() == 0) return;
    has_ties |= law->has_atoms();
    is_deterministic &= law->constant_value().has_value();
    shortest = std::min(shortest, law->mean());
  };
  const auto coin = [&](double chance) { is_deterministic &= chance == 0 || chance == 1; };

  for (const Part& part : spec.parts) {
    random_time(part.failure.life);
    random_time(part.repair);
    random_time(part.replacement);
    fixed_time(part.inspect_every);
    fixed_time(part.replace_at);
    coin(part.unsound_chance());
    coin(part.fails_to_start);
    for (const Mode& mode : part.modes) {
      random_time(mode.failure.life);
      random_time(mode.upkeep.repair);
      fixed_time(mode.upkeep.inspect_every);
    }
    if (!part.service) continue;
    fixed_time(part.service->every);
    random_time(part.service->takes);
  }
  for (const Crew& crew : spec.crews) random_time(crew.travel);
  for (const Shift& shift : shifts) fixed_time(std::min(shift.length, shift.every - shift.length));
  for (const Phase& phase : spec.phases) random_time(phase.lasts);
  for (const Group& group : groups) {
    if (group.slots == 0) continue;
    random_time(group.switch_over->delay);
    coin(group.switch_over->success);
  }
  for (const Block& block : spec.blocks) fixed_time(block.time_reserve);
  for (const Shock& shock : spec.shocks) {
    random_time(shock.every);
    coin(shock.probability);
  }
  for (const Stock& stock : spec.stocks) {
    random_time(stock.resupply);
    random_time(stock.demand);
    fixed_time(stock.refill_every);
  }
  shortest_time = shortest;
  longest_clock = std::min(shortest * 0x1p24, std::numeric_limits<double>::max());
}

}  // namespace relsim::system
