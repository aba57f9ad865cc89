#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/store/bytes.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim {

class Store;

/// One measure's estimate at a draw.
struct DrawValue {
  std::optional<double> value;
  double complement = 1;
  double drift = 0;  ///< How far it moved in the last three quarters of its run.
  double error = 0;  ///< The standard error, or a quarter of the interval if that is in doubt.
  double bias = 0;   ///< The allowance for causes that all draws together may have missed.
  double effort = 0;
  bool is_doubted = false;
  std::string method;
  std::string remark;  ///< Why there is no value, or why averaging would not make it trustworthy.
};

struct DrawResult {
  std::vector<DrawValue> values;  ///< Empty for a remote draw that the model cannot take.
  std::uint64_t replications = 0;
  std::uint64_t events = 0;
};

template <>
inline constexpr int member_count<DrawValue> = 9;
template <>
inline constexpr int member_count<DrawResult> = 3;

/// Simulates a design at any draw. A run spends a set effort whatever it sees, since one that
/// stopped at a precision would stop early when low, and the mean of many would keep that bias.
class DrawRunner {
 public:
  explicit DrawRunner(const Design& design);

  struct Request {
    std::span<const double> scores;
    StreamAddress address;
    /// For each measure, the power of 2 of the events and replications to spend. One that has none
    /// is left out.
    std::span<const std::optional<int>> levels;
    Method method = Method::automatic;
    std::optional<std::uint64_t> replications;  ///< In place of the levels.
  };
  /// A pure function of the request, which is stored with the design's work. It may throw
  /// OutOfTime.
  [[nodiscard]] DrawResult run(const Request& request, const Deadline& deadline) const;

  /// Whether the measures read only parameters, so that nothing is simulated.
  [[nodiscard]] bool is_quick() const { return !formulas_.empty(); }

 private:
  [[nodiscard]] DrawResult evaluate(const std::vector<double>& values) const;
  [[nodiscard]] DrawResult simulate(const Request& request, const Deadline& deadline) const;

  std::shared_ptr<const Uncertainty> uncertainty_;
  std::vector<MeasureRequest> measures_;
  std::vector<ParameterFormula> formulas_;
  RunSettings settings_;
  Store* store_ = nullptr;
  Digest key_;
};

}  // namespace relsim
