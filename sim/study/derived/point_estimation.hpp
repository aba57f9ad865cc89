#pragma once

#include "sim/study/derived/values.hpp"
#include "sim/study/estimation.hpp"

namespace relsim {

/// Estimates a design at one value of each parameter.
///
/// The model's own measures stop by the caller's rule. For a derived measure that is not yet good
/// enough, the terms whose errors cost it most run a little longer, round after round.
class PointEstimation final : public Estimation {
 public:
  explicit PointEstimation(const Design& design, JobContext job_context = {});

  void show_precision(Simulator::PrecisionOf precision_of) override;
  bool advance(const StopRule& enough, const Deadline& deadline) override;
  bool repeat(std::span<const Effort> effort, const Deadline& deadline) override {
    return simulator_.repeat(effort, deadline);
  }
  /// Runs until every term of each measure has had this effort, whatever it shows.
  bool spend(std::span<const double> efforts, const Deadline& deadline);
  /// Runs every term until it has observed so many times as much.
  bool lengthen(double factor, const Deadline& deadline);

  [[nodiscard]] std::optional<Estimate> estimate(std::size_t measure) const override;
  [[nodiscard]] std::string no_estimate(std::size_t measure) const override;
  /// The estimate with the parts of its error, for a measure of the model too.
  [[nodiscard]] DerivedEstimate details(std::size_t measure) const;
  /// The least effort that any of its simulated terms has had; 0 if it has none.
  [[nodiscard]] double effort_of(std::size_t measure) const;

  [[nodiscard]] std::uint64_t replications() const override { return simulator_.replications(); }
  [[nodiscard]] std::uint64_t events() const override { return simulator_.events(); }
  [[nodiscard]] std::vector<Effort> effort() const override { return simulator_.effort(); }
  [[nodiscard]] std::vector<std::string> notes() const override { return simulator_.notes(); }
  void pool_with(double runs) { simulator_.pool_with(runs); }

 private:
  [[nodiscard]] std::vector<std::size_t> terms_of(std::size_t measure) const;
  /// Returns whether any term can run longer.
  bool ask_more_of_terms(const Derivation& derivation, const DerivedEstimate& found);

  Simulator simulator_;
  std::vector<MeasureRequest> measures_;
  std::vector<MeasureTerm> terms_;
  std::shared_ptr<const Scope> scope_;
  RunSettings settings_;
  /// For each term: the measure that is just that term, if any, and the effort that it owes others.
  std::vector<std::optional<std::size_t>> measure_of_;
  std::vector<double> least_efforts_;
};

}  // namespace relsim
