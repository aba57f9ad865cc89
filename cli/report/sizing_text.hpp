#pragma once

#include <string>

#include "sim/study/result.hpp"

/// These take a point that was chosen by sizing.
namespace relsim::cli {

/// Words the answer, as in "174 places (10.9 KiB) lose 9.83e-10; 173 lose 1.09e-9."
std::string answer_sentence(const PointResult& point, const std::string& time_unit);

/// The sentence, how sure it is, and the curve of cost against the measures if there is one.
std::string sizing_text(const PointResult& point, const std::string& time_unit, bool colour);

/// Writes the ends of an interval with digits enough to tell them apart: "0.0113 to 0.0196".
std::string interval_text(MeasureKind kind, Interval interval, const std::string& time_unit);

}  // namespace relsim::cli
