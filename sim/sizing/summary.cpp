#include "sim/sizing/summary.hpp"

#include <algorithm>
#include <tuple>

#include "sim/sizing/local_search.hpp"

namespace relsim::sizing {
namespace {

/// A long search keeps its first and its last designs, up to this many numbers in all.
constexpr std::size_t max_kept_numbers = 2000;

std::optional<double> cost_of(const Goal& goal, const std::vector<Range>& variables) {
  if (!goal.objective.reads_measures()) return goal.objective.evaluate(variables).back().low.head;
  for (const Formula& requirement : goal.requirements) {
    const auto sides = Inequality::of(requirement);
    if (!sides || requirement.reads_measures() || requirement.variables(sides->small).empty())
      continue;
    return requirement.evaluate(variables)[sides->small].low.head;
  }
  return std::nullopt;
}

/// An expression over several measures, such as the total of all backorders.
struct Joint {
  const Formula* formula;
  std::size_t term;
  std::string text;
};

/// The first that the goal holds against a limit or optimizes apart from any parameter. It is
/// reported like a measure, ahead of the others.
std::optional<Joint> joint_measure(const Problem& problem) {
  const Goal& goal = problem.goal;
  std::vector<Joint> candidates{{&goal.objective, goal.objective.whole(), goal.objective_text}};
  for (std::size_t i = 0; i < goal.requirements.size(); ++i) {
    const std::string& text = goal.requirement_texts[i];
    if (std::ranges::count_if(text, [](char letter) { return letter == '<' || letter == '>'; }) !=
        1)
      continue;
    const std::size_t end = text.find_last_not_of(' ', text.find_first_of("<>") - 1);
    candidates.push_back(
        {&goal.requirements[i], goal.requirements[i].terms().back().left, text.substr(0, end + 1)});
  }
  for (const Joint& joint : candidates) {
    const std::vector<std::size_t> variables = joint.formula->variables(joint.term);
    if (variables.size() > 1 && variables.front() >= problem.space.axes.size()) return joint;
  }
  return std::nullopt;
}

/// The constant with which a requirement compares just the term that `is_it` picks.
template <class IsIt>
std::optional<double> limit_on(const Problem& problem, const IsIt& is_it) {
  const std::vector<Range> variables =
      problem.variables(problem.valid, problem.valid, problem.natural_ranges());
  for (const Formula& requirement : problem.goal.requirements) {
    const auto sides = Inequality::of(requirement);
    if (!sides) continue;
    for (const auto& [own, other] :
         {std::pair(sides->small, sides->large), {sides->large, sides->small}}) {
      if (is_it(requirement, own) && requirement.variables(other).empty())
        return requirement.evaluate(variables)[other].low.head;
    }
  }
  return std::nullopt;
}

std::vector<SizingResult::Measure> measures_read(const Problem& problem) {
  std::vector<SizingResult::Measure> measures;
  if (const auto joint = joint_measure(problem)) {
    const auto is_joint = [&](const Formula& formula, std::size_t term) {
      return &formula == joint->formula && term == joint->term;
    };
    measures.push_back({.name = joint->text, .limit = limit_on(problem, is_joint)});
  }
  for (std::size_t i = 0; i < problem.measures.size(); ++i) {
    const auto is_measure = [&](const Formula& formula, std::size_t term) {
      const Formula::Term& found = formula.terms()[term];
      return found.operation == Operation::variable &&
             found.variable == problem.space.axes.size() + i;
    };
    measures.push_back(
        {problem.measures[i].name.text(), problem.measures[i].kind, limit_on(problem, is_measure)});
  }
  return measures;
}

std::optional<TriedDesign::Value> value_of(const Range& guess, const Range& range) {
  if (!guess.is_point()) return std::nullopt;
  TriedDesign::Value value{guess.low.head, (DoubleDouble{1} - guess.low).head};
  if (!range.is_point()) value.interval = {range.low.head, range.high.head};
  return value;
}

TriedDesign describe(const Problem& problem, const Trial& trial) {
  const std::vector<Range> variables =
      problem.variables(trial.position, trial.position, trial.guesses);
  TriedDesign design{.feasible = trial.sure.feasible,
                     .cost = cost_of(problem.goal, variables),
                     .invalid = trial.invalid};
  for (std::size_t i = 0; i < trial.position.size(); ++i) {
    design.parameters.push_back(variables[i].low.head);
  }
  if (const Range value = problem.goal.objective.evaluate(variables).back(); value.is_point()) {
    design.objective = value.low.head;
  }
  if (const auto joint = joint_measure(problem)) {
    const std::vector<Range> sure =
        problem.variables(trial.position, trial.position, trial.measures);
    design.measures.push_back(value_of(joint->formula->evaluate(variables)[joint->term],
                                       joint->formula->evaluate(sure)[joint->term]));
  }
  for (std::size_t i = 0; i < trial.guesses.size(); ++i) {
    design.measures.push_back(value_of(trial.guesses[i], trial.measures[i]));
  }
  return design;
}

/// The nearest design that would be better if it were feasible, or else the next best.
const Trial* runner_up(const Trials& trials, const Trial& best) {
  const Problem& problem = trials.problem();
  // The next real value differs in the tenth digit, which tells nobody anything.
  if (problem.space.has_real_axis()) return nullptr;
  const Trial* found = nullptr;
  std::tuple<bool, double, double> least;
  for (const Trial* trial : trials.all()) {
    double distance = 0;
    for (std::size_t i = 0; i < best.position.size(); ++i) {
      distance += static_cast<double>(std::abs(trial->position[i] - best.position[i]));
    }
    if (distance == 0 || !trial->estimated.cost.is_point()) continue;
    const bool is_cheaper =
        problem.goal.compare_costs(trial->estimated.cost.low, best.estimated.cost.low) < 0;
    if (!is_cheaper && (trial->sure.feasible != true || !problem.goal.objective.reads_measures()))
      continue;
    const std::tuple rank = is_cheaper ? std::tuple(false, distance, trial->estimated.shortfall)
                                       : std::tuple(true, trial->estimated.cost.low.head, distance);
    if (found == nullptr || rank < least) std::tie(found, least) = std::pair(trial, rank);
  }
  return found;
}

std::vector<TriedDesign> kept_designs(const Trials& trials) {
  const Problem& problem = trials.problem();
  std::vector<const Trial*> kept = trials.all();
  const std::size_t numbers = problem.space.axes.size() + problem.measures.size() + 1;
  const auto each_end =
      static_cast<std::ptrdiff_t>(std::max<std::size_t>(max_kept_numbers / numbers / 2, 8));
  if (std::ssize(kept) > 2 * each_end) kept.erase(kept.begin() + each_end, kept.end() - each_end);
  if (trials.best() != nullptr && std::ranges::count(kept, trials.best()) == 0) {
    kept.push_back(trials.best());
  }
  std::ranges::sort(kept, {}, &Trial::position);
  std::vector<TriedDesign> designs;
  designs.reserve(kept.size());
  for (const Trial* trial : kept) designs.push_back(describe(problem, *trial));
  return designs;
}

void add_curve(const Problem& problem, const SearchResult& outcome, SizingResult& result) {
  if (problem.measures.empty() || !result.chosen.cost || outcome.curve.size() < 2) return;
  for (const Trial* trial : outcome.curve) {
    if (trial->invalid.empty()) result.curve.push_back(describe(problem, *trial));
  }
  std::ranges::stable_sort(result.curve, {}, &TriedDesign::cost);
}

/// Among designs that seem feasible, those that their intervals show to be so go by their cost.
/// The others go by how near they come to that, which favours one that a last run can confirm.
bool is_safer(const Trial& a, const Trial& b, const Goal& goal) {
  if (a.estimated.feasible != true || b.estimated.feasible != true) {
    return is_better(a, b, goal, Criterion::by_estimates);
  }
  const double x = std::max(a.likely.shortfall, 0.0);
  const double y = std::max(b.likely.shortfall, 0.0);
  return x != y ? x < y : is_better(a, b, goal, Criterion::by_estimates);
}

}  // namespace

const Trial* chosen_trial(const Trials& trials) {
  if (trials.best() != nullptr) return trials.best();
  const Trial* nearest = nullptr;
  for (const Trial* trial : trials.all()) {
    if (!trial->invalid.empty()) continue;
    if (nearest == nullptr || is_safer(*trial, *nearest, trials.problem().goal)) {
      nearest = trial;
    }
  }
  return nearest;
}

SizingResult summarize(const Trials& trials, const SearchResult& outcome, const Trial& chosen) {
  const Problem& problem = trials.problem();
  const bool is_only_likely = trials.best() == nullptr && chosen.likely.feasible == true &&
                              chosen.estimated.cost.is_point() && !chosen.runs.empty();
  SizingResult result{.feasible = &chosen == trials.best() || is_only_likely,
                      .proof = outcome.proof,
                      .method = outcome.method,
                      .finished = outcome.finished,
                      .requirements = problem.goal.requirement_texts,
                      .objective = problem.goal.objective_text,
                      .maximizes = problem.goal.maximizes,
                      .chosen = describe(problem, chosen),
                      .designs = kept_designs(trials),
                      .designs_tried = trials.all().size(),
                      .notes = outcome.notes};
  for (const Axis& axis : problem.space.axes) {
    result.varied.push_back({axis.name, axis.dimension, axis.counts});
  }
  result.measures = measures_read(problem);
  for (const Trial* trial : trials.all()) {
    for (const MeasureRun& run : trial->runs) result.events += run.events();
  }
  if (is_only_likely) {
    result.chosen.feasible = true;
    result.notes.emplace_back(
        "This design meets the requirements by its confidence intervals, but the data are too few "
        "to be sure of those.");
  }
  const Trial* undecided =
      is_only_likely && outcome.undecided == &chosen ? nullptr : outcome.undecided;
  if (undecided != nullptr && !undecided->no_value.empty()) {
    result.notes.push_back("A design that may be better was left open, since " +
                           undecided->no_value + ".");
  } else if (undecided != nullptr && result.feasible) {
    result.notes.emplace_back(undecided->sure.feasible == true
                                  ? "Simulation could not tell whether the runner-up is better."
                                  : "Simulation could not tell whether the runner-up meets the "
                                    "requirements, so this is the safe design.");
  }
  if (!result.feasible) return result;
  if (const Trial* second = undecided != nullptr ? undecided : runner_up(trials, chosen)) {
    result.runner_up = describe(problem, *second);
  }
  add_curve(problem, outcome, result);
  return result;
}

}  // namespace relsim::sizing
