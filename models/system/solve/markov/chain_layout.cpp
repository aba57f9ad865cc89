#include "models/system/solve/markov/chain_layout.hpp"

#include <array>
#include <limits>
#include <tuple>

#include <fmt/core.h>

namespace relsim::system::solver {
namespace {

/// A time reserve is a fixed time, which no state of a chain can hold.
constexpr Support<Feature> markov_chain{
    "a Markov chain", core_features.with(plant_features).without({Feature::time_reserve})};

const char* name_of(Timer timer) {
  constexpr std::array names{"life",     "repair", "switch-over", "resupply", "demand",
                             "interval", "travel", "length",      "service"};
  return names[static_cast<std::size_t>(timer)];
}

}  // namespace

ChainLayout::ChainLayout(const Spec& whole_spec, const Dependence& its_dependence,
                         Module one_module, ChainUse its_use)
    : spec(whole_spec),
      dependence(its_dependence),
      module(std::move(one_module)),
      use(std::move(its_use)),
      timetable_(whole_spec) {
  markov_chain.require<NoExact>(features_in(spec, dependence, module));
  std::copy_if(module.nodes.begin(), module.nodes.end(), std::back_inserter(parts_),
               [&](NodeId node) { return spec.is_part(node); });
  tracks_members_ = std::any_of(module.nodes.begin(), module.nodes.end(),
                                [&](NodeId node) { return dependence.tracks_members(node); });
  watches_nodes_ = tracks_members_ || module.stops_while_down || use.blames;
  for (const NodeId node : module.nodes) add_node(node);
  for (const UnitLives& unit : lives_) {
    if ((unit.combinations() + 1.0) * static_cast<double>(jobs_.size()) >
        std::numeric_limits<int>::max())
      throw NoExact("the lives have too many phases for a Markov chain");
  }
  for (const std::size_t crew : module.crews) timetable_.add_shifts(crew);
  for (const std::size_t stock : module.stocks) add_stock(stock);
  for (const std::size_t shock : module.shocks) {
    add_timer(Timer::shock, shock, spec.shocks[shock].every, spec.shocks[shock].name);
  }
  if (module.follows_phases) add_phases();
  timetable_.close();
}

Phases ChainLayout::phases_of(Timer timer, const Law& law, const std::string& name) {
  std::optional<Phases> phases = Phases::of(law);
  const bool can_be_zero = law.min() == 0 && law.cdf(0) > 0;
  if ((!phases || !phases->is_single()) && !can_be_zero && is_insensitive_to(timer)) {
    phases = Phases::of(Law::exponential(1 / law.mean()));
    uses_mean_only_ = true;
  }
  const bool repeats = timer == Timer::life || timer == Timer::demand || timer == Timer::shock ||
                       timer == Timer::phase;
  if (!phases || (repeats && can_be_zero)) {
    throw NoExact(
        fmt::format("the {} of {} is neither exponential nor Erlang, so there is no Markov chain",
                    name_of(timer), name.empty() ? "a standby block" : name));
  }
  return std::move(*phases);
}

void ChainLayout::add_timer(Timer timer, std::size_t owner, const Law& law,
                            const std::string& name) {
  phases_.emplace(std::pair(timer, owner), phases_of(timer, law, name));
}

void ChainLayout::add_node(NodeId node) {
  const Switch* switch_over = dependence.imperfect_switch(node);
  if (switch_over != nullptr) {
    add_timer(Timer::switch_over, node, switch_over->delay.value_or(Law::constant(0)),
              spec.written_name(node));
  }
  if (spec.is_part(node)) add_part(node);
}

void ChainLayout::add_part(NodeId node) {
  const Part& part = spec.parts[node];
  const std::string& name = spec.written_name(node);
  const std::vector<Mode> modes = part.all_modes();
  UnitLives& unit = lives_.emplace_back();
  for (const Mode& mode : modes) {
    const std::optional<Law>& life = mode.failure.life;
    if (!unit.add_mode(life ? phases_of(Timer::life, *life, name) : Phases::endless(),
                       mode.failure.common_cause))
      throw NoExact(fmt::format("the lives of {} have too many phases for a Markov chain", name));
  }
  first_jobs_.push_back(static_cast<int>(jobs_.size()));
  for (std::size_t index = 0; index < modes.size(); ++index) {
    const Mode& mode = modes[index];
    if (!mode.failure.has_life() || !mode.upkeep.repair) {
      add_job(node, {}, Timer::repair, {});
    } else {
      add_job(node, mode.upkeep, Timer::repair,
              kept_modes(node, mode.upkeep.restores, index, mode.renews_unit));
    }
  }
  if (part.repair && fails_as_a_whole(part, !dependence.shocks_on(node).empty())) {
    add_job(node, part.upkeep(), Timer::repair, kept_modes(node, part.restores, {}, true));
  } else {
    add_job(node, {}, Timer::repair, {});
  }
  if (const auto& service = part.service) {
    add_job(node, {.repair = service->takes, .crew = part.crew, .priority = part.priority},
            Timer::service, kept_modes(node, service->restores, {}, true));
    timetable_.add({Action::Kind::service, node}, service->first, service->every);
  }
  check_planned_work(node);
  watches_nodes_ |= !dependence.governors(node).empty();
  has_failed_starts_ |= part.fails_to_start > 0;
}

// A life that has not ended goes on from its phase. One that has ended has no phase to go on from.
std::vector<bool> ChainLayout::kept_modes(NodeId node, double restores,
                                          std::optional<std::size_t> failed,
                                          bool renews_unit) const {
  const std::vector<UnitLives::Mode>& modes = lives(node).modes();
  std::vector<bool> kept(modes.size(), false);
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    const double taken_away = renews_unit || mode == failed ? restores : 0;
    if (modes[mode].phases.is_single() || taken_away == 1) continue;
    if (taken_away > 0 || mode == failed) {
      throw NoExact(
          fmt::format("work on {} leaves it an age that no phase of a Markov chain can hold",
                      spec.written_name(node)));
    }
    kept[mode] = true;
  }
  if (std::find(kept.begin(), kept.end(), true) == kept.end()) kept.clear();
  return kept;
}

void ChainLayout::add_job(NodeId node, Upkeep upkeep, Timer timer, std::vector<bool> kept) {
  const int number = static_cast<int>(jobs_.size());
  const std::optional<std::size_t> crew = upkeep.crew;
  if (crew && !std::binary_search(module.crews.begin(), module.crews.end(), *crew))
    upkeep.crew.reset();
  Job job{node, std::move(upkeep), std::nullopt, std::move(kept), number, number};
  const Upkeep& own = job.upkeep;
  if (own.repair) job.time = phases_of(timer, *own.repair, spec.written_name(node));
  if (own.crew && spec.crews[*crew].travel) {
    job.time = phases_of(Timer::travel, *spec.crews[*crew].travel, spec.crews[*crew].name)
                   .followed_by(*job.time);
  }
  for (int earlier = number; earlier-- > first_job(node);) {
    const Upkeep& other = this->job(earlier).upkeep;
    if (std::tie(own.repair, crew, own.priority, own.stock) !=
        std::tie(other.repair, written_crews_[static_cast<std::size_t>(earlier)], other.priority,
                 other.stock)) {
      continue;
    }
    job.alike_when_found = earlier;
    if (own.inspect_every == other.inspect_every && own.inspect_first == other.inspect_first)
      job.alike = earlier;
  }
  if (own.inspect_every && job.alike == number) {
    timetable_.add({Action::Kind::inspection, jobs_.size()},
                   own.inspect_first.value_or(*own.inspect_every), *own.inspect_every);
  }
  jobs_.push_back(std::move(job));
  written_crews_.push_back(crew);
}

void ChainLayout::check_planned_work(NodeId node) const {
  const Part& part = spec.parts[node];
  const bool has_memory = lives(node).combinations() > 1;
  // To renew at once a unit that does not age changes nothing.
  const bool waits = part.stock || !dependence.crew_ties(node).empty() || module.follows_phases;
  const bool fills_a_place = dependence.imperfect_switch(node) != nullptr;
  if (part.replace_at && (has_memory || waits || fills_a_place || !is_zero(part.replacement))) {
    throw NoExact(fmt::format("{} is replaced at a fixed age, so there is no Markov chain",
                              spec.written_name(node)));
  }
  if (part.defer && part.service && part.count > 1 &&
      (has_memory || (part.count > part.need && !is_pooled(node)))) {
    throw NoExact(fmt::format(
        "the units of {} are serviced in turn, and a Markov chain does not tell them apart",
        spec.written_name(node)));
  }
}

void ChainLayout::add_stock(std::size_t index) {
  const Stock& stock = spec.stocks[index];
  if (stock.demand && !is_kit(stock) && !stock.loses_demands && use.until_wait_at != index) {
    throw NoExact(
        fmt::format("any number of outside demands can wait at {}, so its Markov chain is endless",
                    stock.name));
  }
  if (stock.resupply && stock.refill_every) {
    throw NoExact(fmt::format(
        "with refills, {} can have any number of orders open, so its Markov chain is endless",
        stock.name));
  }
  if (stock.demand) add_timer(Timer::demand, index, *stock.demand, stock.name);
  if (stock.resupply) add_timer(Timer::resupply, index, *stock.resupply, stock.name);
  if (const auto every = stock.refill_every)
    timetable_.add({Action::Kind::refill, index}, *every, *every);
}

void ChainLayout::add_phases() {
  if (dependence.has_fixed_phases()) timetable_.add_phases();
  for (std::size_t index = 0; index < spec.phases.size(); ++index) {
    const Phase& one = spec.phases[index];
    if (one.lasts && !dependence.has_fixed_phases()) {
      add_timer(Timer::phase, index, *one.lasts, one.name);
    } else {
      phases_.emplace(std::pair(Timer::phase, index), Phases::endless());
    }
  }
}

/// The units of one part that are away are a queue with a server for each, fed at a rate that
/// depends only on their number. Its long run depends on the time away through the mean alone.
bool ChainLayout::is_insensitive_to(Timer timer) const {
  if (!use.long_run_only || parts_.size() != 1 || tracks_members_ || !module.shocks.empty() ||
      module.follows_phases) {
    return false;
  }
  const Part& part = spec.parts[parts_.front()];
  if (!part.failure.constant_rate() || part.failure.common_cause > 0 || part.inspect_every ||
      part.service)
    return false;
  if (!module.crews.empty() || dependence.imperfect_switch(parts_.front()) != nullptr) return false;
  if (!part.stock) return timer == Timer::repair;
  const Stock& stock = spec.stocks[*part.stock];
  return timer == Timer::resupply && module.stocks.size() == 1 && !stock.channels &&
         !stock.demand && !stock.reorder && dependence.is_renewed_at_once(parts_.front());
}

bool ChainLayout::is_pooled(NodeId part) const {
  const Part& unit = spec.parts[part];
  return dependence.imperfect_switch(part) == nullptr &&
         (unit.idle_ageing == 1 || !can_fail_by_itself(unit));
}

}  // namespace relsim::system::solver
