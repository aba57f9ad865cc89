#include "sim/stats/sample_sum.hpp"

#include <utility>

#include <boost/accumulators/accumulators.hpp>
#include <boost/accumulators/statistics/stats.hpp>
#include <boost/accumulators/statistics/sum_kahan.hpp>

namespace relsim {

namespace accumulators = boost::accumulators;

struct SampleSum::Accumulators {
  using Sum =
      accumulators::accumulator_set<double, accumulators::stats<accumulators::tag::sum_kahan>>;
  std::vector<Sum> columns;
};

SampleSum::SampleSum(std::size_t columns, std::size_t histograms)
    : sample_{{std::vector<double>(columns), std::vector<Histogram>(histograms)}},
      accumulators_(std::make_unique<Accumulators>()) {
  accumulators_->columns.resize(columns);
}

SampleSum::~SampleSum() = default;

void SampleSum::sum_up() {
  std::vector<double>& columns = sample_.sums.columns;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    accumulators_->columns[i](std::exchange(columns[i], 0));
  }
  unsummed_ = 0;
}

Sample SampleSum::finish() {
  sum_up();
  std::vector<double>& columns = sample_.sums.columns;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i] = accumulators::sum_kahan(accumulators_->columns[i]);
  }
  return std::move(sample_);
}

}  // namespace relsim
