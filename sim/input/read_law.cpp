#include "sim/input/read_law.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "sim/input/csv/spelling.hpp"
#include "sim/input/law_families.hpp"
#include "sim/input/life_records.hpp"
#include "sim/input/lists.hpp"

namespace relsim {
namespace {

thread_local std::optional<std::size_t> empirical_values_read;

Law read_nested_law(const Field& field, const std::vector<std::string>& other_keys,
                    LawValues& values);

Law::Family read_mixture(const Fields& law, LawValues& values) {
  Law::Mixture mixture;
  for (const Field& item : law["of"].items()) {
    const auto inner = item.peek("law");
    const bool nested = inner && inner->is_map();
    Law component = nested ? read_nested_law(item.keys({"weight", "law"})["law"], {}, values)
                           : read_nested_law(item, {"weight"}, values);
    const auto weight = item.peek("weight");
    if (!weight) item.fail("each law of a mixture needs a `weight`; add it");
    if (weight->number(Sign::not_negative) == 0) continue;
    mixture.weights.push_back(weight->number());
    mixture.laws.push_back(std::move(component));
  }
  const double total = std::accumulate(mixture.weights.begin(), mixture.weights.end(), 0.0);
  if (std::abs(total - 1) > 1e-9) {
    law["of"].fail(fmt::format("the weights sum to {:.12g}; make them sum to 1", total));
  }
  for (double& weight : mixture.weights) weight /= total;
  return mixture;
}

/// Values of unequal weights are a mixture of constants.
Law::Family with_weights(const std::vector<double>& values, const Field& list) {
  constexpr std::size_t max_weighted = 10'000;
  const std::vector<Field> items = number_items(list);
  if (items.size() != values.size()) {
    list.fail(fmt::format("there are {} `weights` for {} `values`; give one for each", items.size(),
                          values.size()));
  }
  check_limit(list.place(), items.size(), max_weighted, "weights");
  std::map<double, double> weights;
  double total = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const double weight = items[i].number(Sign::not_negative);
    if (weight > 0) weights[values[i]] += weight;
    total += weight;
  }
  if (total == 0 || std::isinf(total)) list.fail("the `weights` must have a finite sum above 0");
  Law::Mixture mixture;
  for (const auto& [value, weight] : weights) {
    mixture.weights.push_back(weight / total);
    mixture.laws.push_back(Law::constant(value));
  }
  return mixture;
}

Law::Family read_empirical(const Fields& law, LawValues& kind) {
  const Field given = law.one_of({"values", "file"});
  std::vector<double> values;
  if (given.key() == "file") {
    if (law.has("weights"))
      law["weights"].fail_at_key("`weights` go with `values`; list the values here too");
    const auto in_file = read_empirical_file(
        law, kind.is_parameter() ? std::nullopt : std::optional(kind.dimension()));
    if (empirical_values_read) {
      check_limit(given.place(), *empirical_values_read += in_file->size(), max_empirical_values,
                  "values in all uses of empirical laws");
    }
    values = *in_file;
  } else {
    for (const char* key : {"columns", "sheet"}) law.forbid(key, "without `file`");
    for (const Field& item : number_items(given)) values.push_back(kind.value(item));
    if (law.has("weights")) return with_weights(values, law["weights"]);
    std::sort(values.begin(), values.end());
  }
  if (values.empty()) given.fail(fmt::format("`{}` holds no time; give at least one", given.key()));
  return Law::Discrete{std::move(values)};
}

const std::vector<LawReader>& law_readers() {
  static const std::vector<LawReader> readers = [] {
    std::vector<LawReader> all = parametric_law_readers();
    all.push_back({"mixture", {"of"}, read_mixture});
    all.push_back({"empirical", {"values", "file", "weights", "columns", "sheet"}, read_empirical});
    return all;
  }();
  return readers;
}

/// Refuses a law that is written like a function, as in `weibull(1.5, 900 h)`, with the map for it.
void refuse_call(const Field& field) {
  const std::string& text = field.text();
  const std::size_t open = text.find('(');
  if (open == std::string::npos || !text.ends_with(')')) return;
  const auto reader =
      std::ranges::find(law_readers(), csv::folded(text.substr(0, open)), &LawReader::name);
  if (reader == law_readers().end()) return;
  std::string map = "law: " + reader->name;
  std::string_view rest = std::string_view(text).substr(open + 1, text.size() - open - 2);
  for (std::size_t i = 0; !rest.empty() && i < reader->keys.size(); ++i) {
    const std::string_view argument = rest.substr(0, rest.find(','));
    rest.remove_prefix(std::min(argument.size() + 1, rest.size()));
    const std::size_t sign = argument.find_first_of("=:");
    std::string_view key = reader->keys[i];
    const auto holds = [&](const char* part) {
      return argument.find(part) != std::string_view::npos;
    };
    if (reader->name == "exponential" &&
        (holds(" /") || holds("/h") || holds("FIT") || holds("FPMH")))
      key = "rate";
    if (sign != std::string_view::npos) key = csv::trimmed(argument.substr(0, sign));
    map += fmt::format(", {}: {}", key, csv::trimmed(argument.substr(sign + 1)));
  }
  field.fail(fmt::format("`{}` needs a law written as a map; write `{{{}}}`", field.key(), map));
}

const LawReader& reader_for(const Field& name) {
  std::vector<std::string> names;
  for (const LawReader& reader : law_readers()) {
    if (reader.name == name.text()) return reader;
    names.push_back(reader.name);
  }
  name.fail_unknown(names);
}

/// Checks the keys of a law, and returns them with their reader.
std::pair<Fields, const LawReader*> open_law(const Field& field,
                                             const std::vector<std::string>& other_keys) {
  if (field.is_scalar()) {
    refuse_call(field);
    field.fail(
        fmt::format("`{0}` needs a law, since `{1}` alone is ambiguous; write `{{law: "
                    "constant, value: {1}}}` or `{{law: exponential, mean: {1}}}`",
                    field.key(), field.text()));
  }
  const auto name = field.peek("law");
  if (!name) {
    for (const Field& entry : field.is_map() ? field.entries() : std::vector<Field>()) {
      if (const std::string mend = suggest(entry.key(), {"law"}); mend.ends_with('?')) {
        entry.fail_at_key(
            fmt::format("unknown key `{}` in `{}`; {}", entry.key(), field.key(), mend));
      }
    }
    field.fail(fmt::format("`{}` lacks the key `law`, as in `{{law: exponential, mean: 100}}`",
                           field.key()));
  }
  const LawReader& reader = reader_for(*name);
  std::vector<std::string> keys = reader.keys;
  keys.insert(keys.end(), {"law", "shift"});
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  return {field.keys(keys), &reader};
}

Law read_nested_law(const Field& field, const std::vector<std::string>& other_keys,
                    LawValues& values) {
  const auto [fields, reader] = open_law(field, other_keys);
  Law::Family family = reader->read(fields, values);
  // The branches of a mixture have been checked, and a Pareto law's variance may be infinite.
  const bool may_be_unbounded =
      std::holds_alternative<Law::Pareto>(family) || std::holds_alternative<Law::Mixture>(family);
  Law law(std::move(family), fields.has("shift") ? values.value(fields["shift"]) : 0);
  if (values.is_parameter()) return law;
  const bool underflows = law.mean() == 0 && law.max() > 0;
  if (!std::isfinite(may_be_unbounded ? law.mean() * law.mean() : law.variance()) || underflows) {
    field.fail(
        fmt::format("the mean or spread of `{}` is beyond what a number can hold; check its "
                    "parameters",
                    field.key()));
  }
  return law;
}

bool has_no_rate(const Field& field) {
  const auto rate = field.peek("rate");
  if (!rate) return false;
  const Fields fields = open_law(field, {}).first;
  if (rate->rate(Sign::not_negative) > 0) return false;
  std::ignore = fields.one_of({"rate", "mean", "scale"});
  if (!fields["law"].is("exponential")) std::ignore = fields["shape"].number(Sign::positive);
  if (fields.has("shift")) std::ignore = fields["shift"].time();
  fields.forbid("sd", "with a `rate`");
  return true;
}

}  // namespace

EmpiricalBudget::EmpiricalBudget() { empirical_values_read = 0; }
EmpiricalBudget::~EmpiricalBudget() { empirical_values_read.reset(); }

Law read_law_of(const Field& field, Dimension dimension) {
  LawValues values(dimension);
  return read_nested_law(field, {}, values);
}

Law read_law(const Field& field) { return read_law_of(field, Dimension::time); }

std::optional<Law> read_law_or_never(const Field& field) {
  return has_no_rate(field) ? std::nullopt : std::optional(read_law(field));
}

std::optional<Law> read_recurring_law_or_never(const Field& field) {
  return has_no_rate(field) ? std::nullopt : std::optional(read_recurring_law(field));
}

ParameterLaw read_parameter_law(const Field& field) {
  LawValues values = LawValues::of_parameter();
  Law law = read_nested_law(field, {}, values);
  return {std::move(law), values.dimension()};
}

Law read_recurring_law(const Field& field) {
  Law law = read_law(field);
  // Smaller draws round to 0, as nearly all of a gamma law of a tiny shape do.
  if (law.survival(std::numeric_limits<double>::min()) < 1e-6) {
    field.fail(fmt::format("`{}` is {}always 0, so time could not advance; make it longer",
                           field.key(), law.max() == 0 ? "" : "nearly "));
  }
  return law;
}

}  // namespace relsim
