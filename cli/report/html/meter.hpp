#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "cli/report/html/markup.hpp"
#include "sim/study/amount.hpp"

namespace relsim::cli::html {

/// A bar in a table's cell, with its interval as a line over it. `full` fills the cell.
inline Markup meter(const Amount& amount, double full, const std::string& colour = "c0") {
  const auto percent = [&](double value) {
    return value / full > 0 ? 100 * std::min(value / full, 1.0) : 0;
  };
  Markup marks = markup("<i class='{}{}' style='width:{:.1f}%'></i>", colour,
                        amount.is_rough ? " rough" : "", percent(amount.value));
  if (amount.low < amount.high && !amount.is_rough) {
    marks += markup("<u style='left:{:.1f}%;width:{:.1f}%'></u>", percent(amount.low),
                    percent(amount.high) - percent(amount.low));
  }
  return markup("<div class='track'>{}</div>", marks);
}

}  // namespace relsim::cli::html
