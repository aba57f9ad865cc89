#include <algorithm>

#include <fmt/format.h>

#include "cli/report/fit_report.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli {
namespace {

/// On Weibull paper the height of a share is the logarithm of its cumulative hazard.
double paper_height(double share_failed) { return std::log(-std::log1p(-share_failed)); }

}  // namespace

std::string probability_plot(const FitReport& report) {
  constexpr int width = 64, height = 20;
  const std::vector<fit::PlottingPosition>& points = report.analysis.positions;
  if (points.size() < 2 || points.front().time == points.back().time)
    return "  It takes failures at two times at least.\n";
  const double first = points.front().time, span = std::log(points.back().time / first);
  const double top = paper_height(points.back().share_failed) + 0.2;
  const double per_row = (top - paper_height(points.front().share_failed) + 0.2) / (height - 1);
  const auto row_of = [&](double share) {
    return std::round((top - paper_height(share)) / per_row);
  };
  const auto time_at = [&](int column) { return first * std::exp(span * column / (width - 1)); };

  std::vector<std::string> rows(height, std::string(width, ' ')), labels(height);
  const auto mark = [&](double share, long column, char sign) {
    const double row = row_of(share);
    if (row >= 0 && row < height)
      rows[static_cast<std::size_t>(row)][static_cast<std::size_t>(column)] = sign;
  };
  const std::vector<fit::Fit>& fits = report.analysis.fits;
  for (int column = 0; column < width && !fits.empty(); ++column) {
    // The data are of units that reach the first entry age, and so is the law.
    const double before = fits[0].law.cdf(report.analysis.first_entry);
    mark((fits[0].law.cdf(time_at(column)) - before) / (1 - before), column, '.');
  }
  for (const auto& [time, share] : points)
    mark(share, std::lround((width - 1) * std::log(time / first) / span), 'o');
  for (const double share :
       {0.3, 0.05, 0.02, 0.2, 0.7, 0.99, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.5, 0.9}) {
    const double row = row_of(share);
    if (row >= 0 && row < height)
      labels[static_cast<std::size_t>(row)] = fmt::format("{:g}%", 100 * share);
  }

  std::string text;
  for (std::size_t row = 0; row < height; ++row) {
    text += fmt::format("  {:>6} |{}\n", labels[row],
                        rows[row].substr(0, rows[row].find_last_not_of(' ') + 1));
  }
  std::string axis(width, '-'), times;
  for (int column = 0; column < width; column += 21) {
    axis[static_cast<std::size_t>(column)] = '+';
    times.resize(static_cast<std::size_t>(column), ' ');
    times += significant(time_at(column), 4);
  }
  return text + fmt::format("{0:10}{1}\n{0:10}{2} {3}\n", "", axis, times, report.time_unit) +
         fmt::format("  The share failed, on Weibull paper: o the data{}.\n",
                     fits.empty() ? "" : fmt::format(", . the `{}` law", fits[0].name));
}

}  // namespace relsim::cli
