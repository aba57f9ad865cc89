#include "sim/fit/growth.hpp"

#include "tests/sim/fit/samples.hpp"

namespace relsim::fit {
namespace {

Growth growth_of(const std::vector<double>& gaps, std::optional<double> target = std::nullopt) {
  return fit_growth({failures_at(gaps)}, 0.95, target);
}

double parameter_of(const Growth& growth, const char* model, std::size_t index) {
  REQUIRE(growth.find(model) != nullptr);
  return growth.find(model)->parameters[index].estimate.value;
}

TEST_CASE("the four models of growth have their textbook estimates", "[fit][growth]") {
  const Growth growth = growth_of({10, 20, 25, 40, 60});
  CHECK(parameter_of(growth, "jelinski-moranda", 0) == near(5.09416));
  CHECK(parameter_of(growth, "jelinski-moranda", 1) == Approx(0.0139045).margin(1e-7));
  CHECK(growth.find("jelinski-moranda")->parameters[0].estimate.low == 5);
  CHECK(parameter_of(growth, "exponential", 0) == near(10.3171662));
  CHECK(parameter_of(growth, "exponential", 1) == near(0.00427657183));
  CHECK(parameter_of(growth, "power-law", 0) == near(0.846208693));
  CHECK(parameter_of(growth, "power-law", 1) == near(0.0700635731));
  const Growth squared = growth_of({10, 14, 12, 18, 22});
  CHECK(parameter_of(squared, "schick-wolverton", 0) == near(5.26346233));
  CHECK(parameter_of(squared, "schick-wolverton", 1) == near(0.00314782073));
  CHECK_FALSE(growth_of({60, 40, 25, 20, 10}).grows);
  CHECK_FALSE(growth_of({0.1, 0.1, 0.1, 0.1}).grows);
}

TEST_CASE("models of growth are ranked by the density of the same gaps", "[fit][growth]") {
  const std::vector<double> gaps{10, 14, 12, 18, 22, 50};
  const Growth growth = growth_of(gaps);
  REQUIRE(growth.fits.size() == 4);
  for (const GrowthFit& fit : growth.fits) {
    const double a = fit.parameters[0].estimate.value, b = fit.parameters[1].estimate.value;
    double sum = 0, time = 0, left = a;
    for (const double gap : gaps) {
      const double start = std::exchange(time, time + gap);
      if (fit.name == "jelinski-moranda") sum += std::log(b * left) - b * left * gap;
      if (fit.name == "schick-wolverton")
        sum += std::log(b * left * gap) - b * left * gap * gap / 2;
      if (fit.name == "exponential")
        sum += std::log(a * b) - b * time - a * (std::exp(-b * start) - std::exp(-b * time));
      if (fit.name == "power-law")
        sum +=
            std::log(a * b * std::pow(time, a - 1)) - b * (std::pow(time, a) - std::pow(start, a));
      --left;
    }
    CAPTURE(fit.name);
    CHECK(fit.log_likelihood == near(sum));
    CHECK(fit.log_likelihood <= growth.fits.front().log_likelihood);
  }
}

TEST_CASE("counts per period give growth, and the time to a target rate", "[fit][growth]") {
  const std::string table = GENERATE("from,to,count\n0,10,9\n10,20,6\n20,30,4\n30,40,2\n",
                                     "hours,failures\n10,9\n20,6\n30,4\n40,2\n",
                                     "duration,count\n10,9\n10,6\n10,4\n10,2\n");
  const Growth growth = fit_growth(read_failure_history({table, "t.csv"}), 0.95, 0.01);
  const double a = 24.8846823, b = 0.0464302812;
  CHECK(parameter_of(growth, "exponential", 0) == near(a));
  CHECK(parameter_of(growth, "exponential", 1) == near(b));
  const Bounded time = *growth.find("exponential")->further_time;
  CHECK(time.value == near(std::log(a * b / 0.01) / b - 40));
  CHECK((time.low < time.value && time.value < time.high));
  const double shape = parameter_of(growth, "power-law", 0);
  CHECK(parameter_of(growth, "power-law", 1) * shape *
            std::pow(40 + growth.find("power-law")->further_time->value, shape - 1) ==
        near(0.01));
  CHECK_THROWS_WITH(read_failure_history({"time,count\n10,9\n25,6\n", "t.csv"}),
                    Catch::Contains("`from` and `to`"));
}

TEST_CASE("the further time for a number of faults is the sum of its mean gaps", "[fit][growth]") {
  const Growth growth = growth_of({7, 11, 8, 10, 15, 9, 12, 16, 10, 14}, 0.03);
  const double each = parameter_of(growth, "jelinski-moranda", 1);
  double time = 0;
  for (double left = parameter_of(growth, "jelinski-moranda", 0) - 10; left * each > 0.03; --left)
    time += 1 / (left * each);
  CHECK(time > 0);
  CHECK(growth.find("jelinski-moranda")->further_time->value == near(time));
}

}  // namespace
}  // namespace relsim::fit
