#include "sim/diagnosis/signature.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>

#include <fmt/format.h>

namespace relsim::diagnosis {
namespace {

constexpr std::size_t max_degree = 64;

/// Returns an empty text unless all terms are different powers of x.
std::string bits_of_terms(std::string_view text) {
  std::string bits(max_degree + 1, '0');
  for (std::size_t start = 0; start <= text.size();) {
    std::string_view term = text.substr(start, text.find('+', start) - start);
    start += term.size() + 1;
    std::size_t power = term == "1" ? 0 : 1;
    if (term != "1" && term != "x") {
      if (!term.starts_with('x')) return "";
      term.remove_prefix(term.starts_with("x^") ? 2 : 1);
      const auto [end, error] = std::from_chars(term.data(), term.data() + term.size(), power);
      if (error != std::errc() || end != term.data() + term.size()) return "";
    }
    if (power > max_degree || bits[max_degree - power] == '1') return "";
    bits[max_degree - power] = '1';
  }
  return bits;
}

std::string signature_of(const FaultTable& table, std::size_t state,
                         const std::string& polynomial) {
  const std::size_t degree = polynomial.size() - 1;
  const std::uint64_t taps = std::stoull(polynomial.substr(1), nullptr, 2);
  const std::uint64_t highest = std::uint64_t{1} << (degree - 1);
  std::uint64_t remainder = 0;
  for (const FaultTable::Check& check : table.checks) {
    for (const bool bit : check.readings[static_cast<std::size_t>(check.outcomes[state])]) {
      const bool overflows = (remainder & highest) != 0;
      remainder = ((remainder & ~highest) << 1 | (bit ? 1 : 0)) ^ (overflows ? taps : 0);
    }
  }
  return fmt::format("{:0{}b}", remainder, degree);
}

}  // namespace

std::string read_polynomial(std::string_view text, const Place& place) {
  std::string bits(text);
  std::erase(bits, ' ');
  std::ranges::replace(bits, 'X', 'x');
  if (bits.find_first_not_of("01") != std::string::npos) bits = bits_of_terms(bits);
  bits.erase(0, bits.find('1'));
  if (bits.size() < 2 || bits.size() > max_degree + 1) {
    throw InputError(place, fmt::format("give a polynomial of degree 1 to {}, as `111001` or "
                                        "`x^5+x^4+x^3+1`",
                                        max_degree));
  }
  return bits;
}

SignatureAnalysis analyse_signatures(const FaultTable& table, const std::string& polynomial) {
  SignatureAnalysis analysis{polynomial, 0, signature_of(table, 0, polynomial)};
  for (const FaultTable::Check& check : table.checks) analysis.bits += check.readings[0].size();
  for (std::size_t state = 1; state <= table.faults.size(); ++state) {
    const bool is_detectable = std::ranges::any_of(
        table.checks,
        [&](const FaultTable::Check& check) { return check.outcomes[state] != check.outcomes[0]; });
    analysis.of_faults.push_back(signature_of(table, state, polynomial));
    if (is_detectable && analysis.of_faults.back() == analysis.sound)
      analysis.missed.push_back(table.faults[state - 1]);
  }
  // This is (2^(n-r) - 1) / (2^n - 1), divided through by 2^n so that it cannot overflow.
  const double one_of_all = std::exp2(-static_cast<double>(analysis.bits));
  const double one_of_signatures = std::exp2(1 - static_cast<double>(polynomial.size()));
  analysis.share_missed = std::max(one_of_signatures - one_of_all, 0.0) / (1 - one_of_all);
  return analysis;
}

}  // namespace relsim::diagnosis
