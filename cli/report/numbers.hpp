#pragma once

#include <cstdint>
#include <string>

#include "sim/study/result.hpp"

/// Numbers as people read them.
namespace relsim::cli {

/// At most this many significant digits, with no trailing zeros: "350", "0.0153846", "1.09e-9".
std::string significant(double value, int digits);

/// Groups the digits of a count, as in "8,123,456".
std::string grouped(std::uint64_t count);

/// Writes a size such as "64 B" or "10.9 KiB".
std::string byte_size(double bytes);

/// Writes a duration such as "0.24 s", "3 min 20 s" or "8 h 5 min".
std::string duration_text(double seconds);

/// A probability near 1 shows `digits` digits of its complement: "0.99999987", or "1 - 2.4e-36".
std::string value_text(MeasureKind kind, const Exact& exact, int digits = 7);

/// Writes an estimate as in "0.98361 ± 0.00016", with as many digits as the interval supports. A
/// lopsided interval, or one that rests on few events, is given by its ends.
std::string estimate_text(MeasureKind kind, const Estimate& estimate);

/// Returns the unit to print: "h", "/h", "B" or nothing.
std::string unit_text(MeasureKind kind, const std::string& time_unit);
std::string unit_text(Dimension dimension, const std::string& time_unit);

/// Writes a quantity with its unit, such as "2000 h" or "0.9".
std::string quantity_text(const Quantity& quantity, const std::string& time_unit);

}  // namespace relsim::cli
