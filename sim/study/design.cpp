#include "sim/study/design.hpp"

#include <algorithm>
#include <exception>

#include <fmt/format.h>

#include "sim/input/lists.hpp"
#include "sim/input/named_table.hpp"
#include "sim/study/derived/derivation.hpp"
#include "sim/study/parameter_values.hpp"

namespace relsim {
namespace {

constexpr std::size_t max_measures = 100'000;
constexpr std::int64_t max_curve_points = 2000;
constexpr std::int64_t usual_curve_points = 50;

std::vector<double> read_curve(const Field& over) {
  const Fields range = with_certain_scope(over).keys({"from", "to", "points"});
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
  Claim claim{with_certain_scope(with_time(*formula, at)).quantity().value};
  if (item.has("tolerance")) claim.tolerance = item["tolerance"].number(Sign::not_negative);
  return claim;
}

/// An item with no `name` is named by its expression.
Field name_of_item(const Fields& item) {
  return item.has("is") && !item.has("name") ? item["is"] : item["name"];
}

MeasureRequest derived_request(Design& design, const Field& name, std::optional<double> at) {
  const auto derivation = std::make_shared<const Derivation>(read_derivation(design, name, at));
  return {.name = name.text(), .kind = derivation->kind, .at = at, .derivation = derivation};
}

/// The model is asked first, since the name of a part may look like an expression.
template <class ParseName>
MeasureRequest request_for(Design& design, const Field& name, std::optional<double> at,
                           const ParseName& parse_name) {
  const bool is_parameter = name.scope().find(name.text()) != nullptr;
  if (design.definitions.contains(name.text()) ||
      (is_parameter && yields_to_parameters(name.text()))) {
    return derived_request(design, name, at);
  }
  std::exception_ptr as_a_name;
  try {
    const std::size_t term = design.add_term(parse_name(), at);
    return {.name = name.text(), .kind = design.terms[term].kind, .at = at, .term = term};
  } catch (const InputError&) {
    if (!is_parameter && !looks_like_expression(name.text())) throw;
    as_a_name = std::current_exception();
  }
  try {
    return derived_request(design, name, at);
  } catch (const InputError&) {
    if (!is_parameter && may_be_one_name(name.text())) std::rethrow_exception(as_a_name);
    throw;
  }
}

}  // namespace

void Design::add_measure(const Field& item) {
  const auto make_room = [&](std::size_t more) {
    check_limit(item.place(), std::max(measures.size(), terms.size()) + more, max_measures,
                "measures and points of curves");
  };
  const auto add = [&](const Field& name) {
    measures.push_back(request_for(*this, name, {}, [&] { return MeasureName::parse(name); }));
  };
  make_room(1);
  if (!item.is_map()) return add(item);
  const Fields fields = item.keys({"name", "is", "claim", "tolerance", "over"});
  const Field name = name_of_item(fields);
  if (!fields.has("over")) {
    add(name);
    measures.back().claim = read_claim(fields, std::nullopt);
    return;
  }
  const std::vector<double> times = read_curve(fields["over"]);
  make_room(times.size());
  for (const double at : times) {
    add_curve_point(name, fields["over"], at);
    measures.back().claim = read_claim(fields, at);
  }
}

void Design::add_curve_point(const Field& name, const Field& over, double at) {
  measures.push_back(request_for(*this, name, at, [&] {
    MeasureName parsed = MeasureName::parse(name);
    if (parsed.argument) name.fail("a curve takes its argument from `over`; remove the one here");
    parsed.argument = over.with_text("over", fmt::format("{}", at));
    return parsed;
  }));
}

std::size_t Design::add_term(const MeasureName& name, std::optional<double> at) {
  terms.push_back({name.field.text(), model->add_measure(name), at});
  return terms.size() - 1;
}

void Design::define_measures(const Field& list) {
  const std::vector<Field> items = list.is_map() ? std::vector{list} : list.items();
  for (const Field& item : items) {
    const auto formula = item.peek("is");
    if (!formula) continue;
    const Field name = item.peek("name").value_or(*formula);
    if (scope->find(name.text()) != nullptr && name.text() != formula->text()) {
      name.fail(
          fmt::format("`{}` is a parameter already; give the measure another name", name.text()));
    }
    const auto [known, is_new] = definitions.emplace(name.text(), *formula);
    if (!is_new && known->second.text() != formula->text()) {
      name.fail(fmt::format("there is a measure named `{}` already; rename one", name.text()));
    }
  }
  if (definitions.empty()) return;
  for (const Field& item : items) {
    const auto found = item.is_scalar() ? definitions.find(item.text()) : definitions.end();
    if (found == definitions.end() || found->second.text() == item.text()) continue;
    item.fail(fmt::format("another measure is named `{}` too; rename that one", item.text()));
  }
}

std::vector<std::string> Design::notes() const {
  std::vector<std::string> all = model->notes();
  for (std::string& note : notes_on_named_files(place)) all.push_back(std::move(note));
  for (const MeasureRequest& measure : measures) {
    if (!measure.derivation) continue;
    for (const std::string& note : measure.derivation->notes) {
      if (std::ranges::count(all, note) == 0) all.push_back(note);
    }
  }
  return all;
}

}  // namespace relsim
