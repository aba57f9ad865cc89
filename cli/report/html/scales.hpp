#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "cli/report/html/axis.hpp"

/// Choices that the charts of measures and of sizing share.
namespace relsim::cli::html {

/// Keeps at most `max_count` items at even steps, the first and the last among them.
template <class Item>
std::vector<Item> thinned(std::vector<Item> items, std::size_t max_count) {
  if (items.size() <= max_count) return items;
  std::vector<Item> kept;
  kept.reserve(max_count);
  for (std::size_t i = 0; i < max_count; ++i)
    kept.push_back(std::move(items[i * (items.size() - 1) / (max_count - 1)]));
  return kept;
}

/// Chooses a logarithmic axis for values that were spaced by ratios rather than by steps.
inline Axis::Kind kind_for_parameter(std::vector<double> values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values);
  if (values.size() > 2 && values[0] > 0 && spans(values, 30) &&
      values[values.size() / 2] < values.back() / 4)
    return Axis::Kind::log;
  const bool is_whole =
      std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  return is_whole ? Axis::Kind::whole : Axis::Kind::linear;
}

}  // namespace relsim::cli::html
