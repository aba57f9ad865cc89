#include "sim/study/design.hpp"

#include <fmt/format.h>

#include "sim/input/lists.hpp"

namespace relsim {
namespace {

constexpr std::size_t max_measures = 100'000;
constexpr std::int64_t max_curve_points = 2000;
constexpr std::int64_t usual_curve_points = 50;

std::vector<double> read_curve(const Field& over) {
  const Fields range = over.keys({"from", "to", "points"});
  const double from = range.has("from") ? range["from"].time() : 0;
  const double to = range["to"].time();
  if (to <= from) range["to"].fail("`to` must be above `from`");
  const std::int64_t points =
      range.has("points") ? range["points"].integer(2, max_curve_points) : usual_curve_points;
  std::vector<double> times;
  for (std::int64_t i = 0; i + 1 < points; ++i) {
    times.push_back(from + (to - from) * static_cast<double>(i) / static_cast<double>(points - 1));
  }
  times.push_back(to);
  return times;
}

/// The claim of a curve may use `t`.
std::optional<Claim> read_claim(const Fields& item, std::optional<double> at) {
  std::optional<Field> formula = item.find("claim");
  if (!formula) {
    item.forbid("tolerance", "without a `claim`");
    return std::nullopt;
  }
  if (at) {
    Scope scope = formula->scope();
    scope.parameters.insert(scope.parameters.begin(), {"t", {*at}});
    formula = formula->with_scope(std::make_shared<const Scope>(std::move(scope)));
  }
  Claim claim{formula->quantity().value};
  if (item.has("tolerance")) claim.tolerance = item["tolerance"].number(Sign::not_negative);
  return claim;
}

}  // namespace

void Design::add_measure(const Field& item) {
  const auto make_room = [&](std::size_t more) {
    check_limit(item.place(), measures.size() + more, max_measures,
                "measures and points of curves");
  };
  make_room(1);
  if (!item.is_map()) {
    measures.push_back({item.text(), model->add_measure(MeasureName::parse(item))});
    return;
  }
  const Fields fields = item.keys({"name", "claim", "tolerance", "over"});
  const MeasureName name = MeasureName::parse(fields["name"]);
  if (!fields.has("over")) {
    measures.push_back(
        {name.field.text(), model->add_measure(name), {}, read_claim(fields, std::nullopt)});
    return;
  }
  if (name.argument) name.field.fail("a curve takes its argument from `over`; remove the one here");
  const std::vector<double> times = read_curve(fields["over"]);
  make_room(times.size());
  for (const double at : times) {
    add_curve_point(name.field, fields["over"], at);
    measures.back().claim = read_claim(fields, at);
  }
}

void Design::add_curve_point(const Field& name, const Field& over, double at) {
  MeasureName parsed = MeasureName::parse(name);
  parsed.argument = over.with_text("over", fmt::format("{}", at));
  measures.push_back({parsed.field.text(), model->add_measure(parsed), at});
}

}  // namespace relsim
