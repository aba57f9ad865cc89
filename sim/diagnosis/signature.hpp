#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/diagnosis/fault_table.hpp"

namespace relsim::diagnosis {

/// What is lost if all outcomes, as one stream of bits, are only known by their remainder on
/// division by a polynomial over GF(2). Bits are written as 0 and 1, the highest power first.
struct SignatureAnalysis {
  std::string polynomial;
  std::size_t bits = 0;  ///< The length of the stream.
  std::string sound;
  std::vector<std::string> of_faults;
  std::vector<std::string> missed;  ///< These faults change the stream, but not its signature.
  double share_missed = 0;          ///< The share of all errors of the stream that would be missed.
};

/// Reads `111001` or `x^5 + x^4 + x^3 + 1`, and returns it in the first form.
std::string read_polynomial(std::string_view text, const Place& place);

SignatureAnalysis analyse_signatures(const FaultTable& table, const std::string& polynomial);

}  // namespace relsim::diagnosis
