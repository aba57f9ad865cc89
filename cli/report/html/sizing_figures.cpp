#include <map>

#include "cli/report/html/chart.hpp"
#include "cli/report/html/scales.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

/// One measure of the designs that a search tried, against the varied parameter or the cost.
class SizingCurve {
 public:
  /// With no `parameter` it is drawn against the cost.
  SizingCurve(const ScenarioView& view, Stored sizing, std::size_t measure, std::string parameter)
      : view_(&view),
        sizing_(std::move(sizing)),
        measure_(measure),
        own_(sizing_["measures"].items().at(measure)),
        parameter_(std::move(parameter)) {
    const double level = own_["limit"].number().value_or(own_["value"].value());
    is_flipped_ = own_["complement"] && level > 0.5;
  }

  [[nodiscard]] Markup draw(const DisplayLimits& limits) const {
    const std::string& name = own_["name"].text();
    const bool is_front = parameter_.empty() && sizing_["curve"];
    Chart chart{.title = parameter_.empty() ? "What the cost buys" : "Sizing curve",
                .x_label = parameter_.empty() ? "cost" : parameter_,
                .y_label = (is_flipped_ ? "1 − " : "") + name,
                .x_unit = parameter_.empty() ? "" : view_->unit_of(parameter_),
                .y_unit = unit_of(name)};
    if (const auto limit = own_["limit"].number()) {
      chart.reference_lines.push_back({is_flipped_ ? 1 - *limit : *limit,
                                       (is_flipped_ ? "target 1 − " : "target ") +
                                           value_text(kind(), {*limit}) +
                                           (chart.y_unit.empty() ? "" : " " + chart.y_unit)});
    }
    Series curve{Series::Style::line, "guide"}, meets{Series::Style::dots, "c0", "meets them"},
        misses{Series::Style::rings, "c0", "misses the requirements"},
        open{Series::Style::rings, "c1", "not settled"};
    std::vector<double> xs, ys;
    bool is_simulated = false;
    const std::vector<Tried> tried = thinned(near_the_choice(is_front), limits.data_points);
    for (const auto& [data_point, feasible, is_in_line] : tried) {
      (!feasible ? open : *feasible ? meets : misses).data_points.push_back(data_point);
      if (is_front || (!parameter_.empty() && is_in_line))
        curve.data_points.push_back({data_point.x, data_point.y});
      xs.push_back(data_point.x);
      ys.push_back(data_point.y);
      is_simulated |= data_point.low < data_point.high;
    }
    if (xs.empty() || (xs.size() < 2 && !is_simulated)) return {};
    const DataPoint chosen = data_point_of(sizing_);
    const bool is_whole = std::ranges::all_of(xs, [](double x) { return x == std::floor(x); });
    chart.x_kind = is_whole ? Axis::Kind::whole : Axis::Kind::linear;
    if (chosen.y > 0 && ((own_["complement"] && own_["limit"]) || spans(ys, 30)))
      chart.y_kind = Axis::Kind::log;
    if (misses.data_points.empty()) meets.label = "meets the requirements";
    if (sizing_["require"].items().empty()) meets.label = open.label = "";
    chart.series = {curve, misses, open, meets};
    const std::string choice = parameter_.empty() ? "cost " + significant(chosen.x, 7)
                                                  : view_->setting(parameter_, chosen.x);
    chart.callouts.push_back(
        {chosen, (sizing_["feasible"].truth() == true ? "chosen: " : "nearest: ") + choice,
         ys.back() > ys.front()});
    chart.caption =
        std::string(is_front ? "Designs that no other beats in both cost and measure. "
                             : "Designs that the search tried. ") +
        (is_simulated ? "Simulated, with the strict intervals of the search." : "Exact values.");
    if (!parameter_.empty() && sizing_["parameters"].members().size() > 1)
      chart.caption += " The line joins those that are as chosen in all else.";
    const std::size_t all =
        is_front ? sizing_["curve"].items().size() : sizing_["designs_tried"].count();
    if (tried.size() < all)
      chart.caption += fmt::format(" {} of {} are drawn.", grouped(tried.size()), grouped(all));
    return figure(chart);
  }

 private:
  struct Tried {
    DataPoint data_point;
    std::optional<bool> feasible;
    bool is_in_line;  ///< It differs from the choice in no other parameter.
  };

  [[nodiscard]] bool is_in_line(const Stored& design) const {
    return std::ranges::all_of(design["parameters"].members(), [&](const Stored& each) {
      return each.key() == parameter_ || each.value() == sizing_["parameters"][each.key()].value();
    });
  }

  [[nodiscard]] MeasureKind kind() const {
    return own_["complement"] ? MeasureKind::probability : MeasureKind::number;
  }

  [[nodiscard]] std::string unit_of(const std::string& name) const {
    const std::vector<MeasureResult>& measures = view_->result.points.front().measures;
    const auto found = std::ranges::find(measures, name, &MeasureResult::name);
    return found == measures.end() ? "" : unit_text(found->kind, view_->result.time_unit);
  }

  [[nodiscard]] DataPoint data_point_of(const Stored& design) const {
    const std::vector<Stored> measures = design["measures"].items();
    if (measure_ >= measures.size()) return {};
    const Stored& found = measures[measure_];
    const double x =
        (parameter_.empty() ? design["cost"] : design["parameters"][parameter_]).value();
    double low = found["low"].value(), high = found["high"].value();
    // A design that was dropped at first sight has an interval that says nothing.
    if (low == 0 && high == 1) low = high = NAN;
    return is_flipped_ ? DataPoint{x, found["complement"].value(), 1 - high, 1 - low}
                       : DataPoint{x, found["value"].value(), low, high};
  }

  /// A search also tries designs that are far too large, which would squeeze the rest into a
  /// corner.
  [[nodiscard]] std::vector<Tried> near_the_choice(bool is_front) const {
    std::vector<Tried> tried;
    for (const Stored& design : sizing_[is_front ? "curve" : "designs"].items()) {
      const DataPoint data_point = data_point_of(design);
      if (std::isfinite(data_point.x + data_point.y))
        tried.push_back({data_point, design["feasible"].truth(), is_in_line(design)});
    }
    std::ranges::stable_sort(tried, {}, [](const Tried& each) { return each.data_point.x; });
    const DataPoint chosen = data_point_of(sizing_);
    if (tried.empty()) return tried;
    // The least of a measure lies in a valley, whose far side must be seen as well.
    const double reach = own_["limit"] ? 1 : 4;
    const double last_x = chosen.x + reach * std::max(chosen.x - tried.front().data_point.x, 4.0);
    const auto is_far = [&](const Tried& each) {
      return each.data_point.x > last_x ||
             (each.data_point.y > 0 && each.data_point.y < 1e-4 * chosen.y);
    };
    while (tried.size() > 3 && is_far(tried.back())) tried.pop_back();
    std::size_t first = 0;
    while (first + 3 < tried.size() && is_far(tried[first])) ++first;
    tried.erase(tried.begin(), tried.begin() + static_cast<std::ptrdiff_t>(first));
    return tried;
  }

  const ScenarioView* view_;
  Stored sizing_;
  std::size_t measure_;
  Stored own_;             ///< The measure of the chosen design.
  std::string parameter_;  ///< The varied parameter along the axis, if any.
  bool is_flipped_ = false;
};

/// The choice at each point of a sweep: the varied parameter, or the objective if several vary.
Markup choices_along_sweep(const ScenarioView& view, const DisplayLimits& limits) {
  const std::string abscissa = view.abscissa();
  const std::vector<Stored> varied = view.sizings.front()["parameters"].members();
  const std::string name = varied.size() == 1 ? varied[0].key() : "objective";
  Chart chart{.title = "Chosen " + name + " against " + abscissa,
              .x_label = abscissa,
              .y_label = name,
              .x_unit = view.unit_of(abscissa),
              .y_unit = view.unit_of(name)};
  std::vector<Series> lines;
  std::map<std::string, std::size_t> line_of;
  std::vector<double> xs, ys;
  for (std::size_t i = 0; i < view.sizings.size(); ++i) {
    const Stored& sizing = view.sizings[i];
    const PointResult& point = view.result.points[i];
    const DataPoint data_point{parameter_of(point, abscissa),
                               (varied.size() == 1 ? sizing["parameters"] : sizing)[name].value()};
    if (sizing["feasible"].truth() != true || std::isnan(data_point.x)) continue;
    const std::string label = view.place_of(point, abscissa);
    if (line_of.try_emplace(label, lines.size()).second)
      lines.push_back({Series::Style::line, "", label});
    lines[line_of.at(label)].data_points.push_back(data_point);
    xs.push_back(data_point.x);
    ys.push_back(data_point.y);
  }
  chart.x_kind = kind_for_parameter(xs);
  chart.y_kind = kind_for_parameter(ys);
  if (lines.size() > series_colours)
    chart.caption = fmt::format("{} of {} lines are drawn.", series_colours, grouped(lines.size()));
  if (xs.size() < view.sizings.size())
    chart.caption += " Points with no feasible design are left out.";
  for (Series& line : thinned(std::move(lines), series_colours)) {
    std::ranges::stable_sort(line.data_points, {}, &DataPoint::x);
    line.data_points = thinned(std::move(line.data_points), limits.data_points);
    line.colour = series_colour(chart.series.size() / 2);
    line.gives_way = true;
    chart.series.push_back({Series::Style::dots, line.colour, "", line.data_points, true, true});
    chart.series.push_back(std::move(line));
  }
  return figure(chart);
}

}  // namespace

Markup sizing_figures(const ScenarioView& view, const DisplayLimits& limits) {
  if (view.sizings.empty() || !view.sizings.front()) return {};
  if (view.is_sweep()) return choices_along_sweep(view, limits);
  constexpr std::size_t max_curves = 4;
  const Stored& sizing = view.sizings.front();
  // Where the parameters alone fix no cost, each of them gets a chart.
  std::vector<std::string> abscissas;
  for (const Stored& each : sizing["parameters"].members()) abscissas.push_back(each.key());
  if (abscissas.size() > 1 && sizing["cost"]) abscissas = {""};
  const std::vector<Stored> measures = sizing["measures"].items();
  const std::size_t max_drawn = std::min(limits.figures, max_curves);
  Markup figures;
  std::size_t wanted = 0;
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const std::string& name = measures[i]["name"].text();
    const bool is_objective =
        name == sizing["minimize"].text() || name == sizing["maximize"].text();
    if (i > 0 && !measures[i]["limit"] && !is_objective) continue;
    for (const std::string& abscissa : abscissas) {
      if (++wanted <= max_drawn) figures += SizingCurve(view, sizing, i, abscissa).draw(limits);
    }
  }
  return figures + not_drawn(wanted, max_drawn);
}

}  // namespace relsim::cli::html
