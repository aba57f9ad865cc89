#pragma once

#include <string>
#include <vector>

#include "models/markov/reachability.hpp"
#include "models/markov/spec.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim::markov {

/// Reads measures into a spec, and refuses those that do not exist for it.
class MeasureReader {
 public:
  /// The spec must outlive this.
  explicit MeasureReader(Spec& spec);

  [[nodiscard]] std::vector<std::string> usual() const;
  MeasureKind add(const MeasureName& name);

 private:
  MeasureKind add_up_down(const MeasureName& name, UpDownMeasure measure);
  void add_level(const MeasureName& name, std::size_t level);
  std::size_t indicator_of(const MeasureName& name);
  [[nodiscard]] double read_time(const Field& argument) const;

  // Each gives the reason why such measures do not exist, or "" if they do.
  [[nodiscard]] std::string why_no_mean_life() const;
  [[nodiscard]] std::string why_no_quantile(double level) const;
  [[nodiscard]] std::string why_no_cycles() const;
  std::string why_not(const UpDownMeasure& measure);

  Spec* spec_;
  Reachability reachability_;
  Reachability until_failure_;
};

}  // namespace relsim::markov
