#include "sim/input/read_law.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include <fmt/format.h>

#include "sim/input/life_records.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/named_file.hpp"

namespace relsim {
namespace {

thread_local std::optional<std::size_t> empirical_values_read;

double positive_time(const Field& field) { return field.time(Sign::positive); }

Law read_nested_law(const Field& field, const std::vector<std::string>& other_keys);

Law::Family read_exponential(const Fields& law) {
  const Field given = law.one_of({"rate", "mean"});
  return Law::Exponential{given.key() == "rate" ? given.rate() : 1 / positive_time(given)};
}

Law::Family read_constant(const Fields& law) { return Law::Discrete{{law["value"].time()}}; }

std::pair<double, double> read_range(const Fields& law) {
  const double min = law["min"].time();
  const double max = law["max"].time();
  if (max < min) law["max"].fail(fmt::format("`max` must be at least `min`, which is {}", min));
  return {min, max};
}

Law::Family read_uniform(const Fields& law) {
  const auto [min, max] = read_range(law);
  if (min == max) return Law::Discrete{{min}};
  return Law::Uniform{min, max};
}

Law::Family read_triangular(const Fields& law) {
  const auto [min, max] = read_range(law);
  const double mode = law["mode"].time();
  if (mode < min || mode > max) {
    law["mode"].fail(fmt::format("`mode` must be from `min` to `max`, {} to {}", min, max));
  }
  if (min == max) return Law::Discrete{{min}};
  return Law::Triangular{min, mode, max};
}

Law::Family read_gamma(const Fields& law) {
  const Field spread = law.one_of({"shape", "sd"});
  const Field size = law.one_of({"scale", "rate", "mean"});
  if (spread.key() == "sd" && size.key() != "mean") {
    size.fail_at_key(fmt::format("`sd` goes with `mean`, and `{}` with `shape`", size.key()));
  }
  double shape = spread.key() == "shape" ? spread.number(Sign::positive)
                                         : std::pow(positive_time(size) / positive_time(spread), 2);
  // An sd such as 100 / sqrt(3) means a whole number of phases.
  if (std::abs(shape - std::round(shape)) < 1e-14 * shape) shape = std::round(shape);
  if (size.key() == "rate") return Law::Gamma{shape, 1 / size.rate()};
  return Law::Gamma{shape, positive_time(size) / (size.key() == "mean" ? shape : 1)};
}

Law::Family read_weibull(const Fields& law) {
  const double shape = law["shape"].number(Sign::positive);
  const Field size = law.one_of({"scale", "mean"});
  return Law::Weibull{
      shape, positive_time(size) / (size.key() == "mean" ? std::tgamma(1 + 1 / shape) : 1)};
}

Law::Family read_rayleigh(const Fields& law) {
  const Field size = law.one_of({"sigma", "mean"});
  const double factor = size.key() == "sigma" ? std::numbers::sqrt2 : 2 * std::numbers::inv_sqrtpi;
  return Law::Weibull{2, factor * positive_time(size)};
}

Law::Family read_normal(const Fields& law) {
  constexpr double max_sds_below_zero = 5;
  const Law::Normal normal{law["mean"].time(Sign::any), positive_time(law["sd"])};
  if (normal.mean < -max_sds_below_zero * normal.sd) {
    law["mean"].fail("`mean` is more than 5 `sd` below zero, where the law is cut off; raise it");
  }
  return normal;
}

Law::Family read_lognormal(const Fields& law) {
  const Field size = law.one_of({"mean", "mu"});
  const Field spread = law.one_of({"sd", "sigma"});
  if (size.key() == "mu") {
    if (spread.key() == "sd") spread.fail_at_key("`sd` goes with `mean`, and `sigma` with `mu`");
    return Law::Lognormal{size.number(), spread.number(Sign::positive)};
  }
  const double mean = positive_time(size);
  const double sigma = spread.key() == "sigma"
                           ? spread.number(Sign::positive)
                           : std::sqrt(std::log1p(std::pow(positive_time(spread) / mean, 2)));
  return Law::Lognormal{std::log(mean) - sigma * sigma / 2, sigma};
}

Law::Family read_mixture(const Fields& law) {
  Law::Mixture mixture;
  for (const Field& item : law["of"].items()) {
    const auto inner = item.peek("law");
    const bool nested = inner && inner->is_map();
    Law component =
        nested ? read_law(item.keys({"weight", "law"})["law"]) : read_nested_law(item, {"weight"});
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

std::vector<double> values_in(std::string text, const std::string& file, const TimeUnit& unit) {
  std::vector<double> values = read_times(std::move(text), file, unit);
  std::sort(values.begin(), values.end());
  return values;
}

Law::Family read_empirical(const Fields& law) {
  const Field given = law.one_of({"values", "file"});
  std::vector<double> values;
  if (given.key() == "file") {
    const auto in_file = read_named_file(given, values_in);
    if (empirical_values_read) {
      check_limit(given.place(), *empirical_values_read += in_file->size(), max_empirical_values,
                  "values in all uses of empirical laws");
    }
    values = *in_file;
  } else {
    for (const Field& item : number_items(given)) values.push_back(item.time());
    std::sort(values.begin(), values.end());
  }
  if (values.empty()) given.fail(fmt::format("`{}` holds no time; give at least one", given.key()));
  return Law::Discrete{std::move(values)};
}

struct LawReader {
  std::string name;
  std::vector<std::string> keys;
  Law::Family (*read)(const Fields&);
};

const LawReader& reader_for(const Field& name) {
  static const std::vector<LawReader> readers{
      {"exponential", {"mean", "rate"}, read_exponential},
      {"constant", {"value"}, read_constant},
      {"uniform", {"min", "max"}, read_uniform},
      {"triangular", {"min", "mode", "max"}, read_triangular},
      {"gamma", {"shape", "scale", "rate", "mean", "sd"}, read_gamma},
      {"erlang", {"shape", "scale", "rate", "mean", "sd"}, read_gamma},
      {"weibull", {"shape", "scale", "mean"}, read_weibull},
      {"rayleigh", {"sigma", "mean"}, read_rayleigh},
      {"normal", {"mean", "sd"}, read_normal},
      {"lognormal", {"mean", "sd", "mu", "sigma"}, read_lognormal},
      {"mixture", {"of"}, read_mixture},
      {"empirical", {"values", "file"}, read_empirical}};
  std::vector<std::string> names;
  for (const LawReader& reader : readers) {
    if (reader.name == name.text()) return reader;
    names.push_back(reader.name);
  }
  name.fail_unknown(names);
}

Law read_nested_law(const Field& field, const std::vector<std::string>& other_keys) {
  if (field.is_scalar()) {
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
  const Fields fields = field.keys(keys);
  Law law(reader.read(fields), fields.has("shift") ? fields["shift"].time() : 0);
  const bool underflows = law.mean() == 0 && law.max() > 0;
  if (!std::isfinite(law.variance()) || underflows) {
    field.fail(
        fmt::format("the mean or spread of `{}` is beyond what a number can hold; check its "
                    "parameters",
                    field.key()));
  }
  return law;
}

}  // namespace

EmpiricalBudget::EmpiricalBudget() { empirical_values_read = 0; }
EmpiricalBudget::~EmpiricalBudget() { empirical_values_read.reset(); }

Law read_law(const Field& field) { return read_nested_law(field, {}); }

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
