#pragma once

#include <numbers>

#include <catch2/catch.hpp>

#include "sim/fit/analysis.hpp"
#include "sim/random/variates.hpp"

namespace relsim::fit {

inline std::vector<LifeRecord> failures_at(const std::vector<double>& times) {
  std::vector<LifeRecord> records;
  records.reserve(times.size());
  for (const double time : times) records.push_back({time, time});
  return records;
}

inline const Family& family_named(const std::string& name) {
  return *std::find_if(families().begin(), families().end(),
                       [&](const Family& family) { return family.name == name; });
}

inline Fit fitted(const std::string& name, const Sample& sample, double alpha = 0.05) {
  return std::get<Fit>(fit_law(family_named(name), sample, {alpha}));
}

inline Approx near(double value) { return Approx(value).epsilon(2e-6); }

/// Each unit is watched for a time that is uniform up to `watch`.
inline Sample censored_sample(const Law& law, int units, double watch, StreamAddress address) {
  Variates lives(law);
  lives.restart(address / 0);
  Stream ages(address / 1);
  std::vector<LifeRecord> records;
  for (int unit = 0; unit < units; ++unit) {
    const double life = lives.next();
    const double age = watch * ages.uniform();
    records.push_back(life <= age ? LifeRecord{life, life} : LifeRecord{age, INFINITY});
  }
  return Sample(records);
}

struct Truth {
  std::string family;
  Law law;
  std::vector<double> parameters;
};

inline std::vector<Truth> truths() {
  return {{"exponential", Law::exponential(0.01), {100}},
          {"rayleigh", Law(Law::Weibull{2, 100 * std::numbers::sqrt2}), {100}},
          {"weibull", Law(Law::Weibull{0.7, 100}), {0.7, 100}},
          {"normal", Law(Law::Normal{100, 50}), {100, 50}},
          {"lognormal", Law(Law::Lognormal{4, 0.8}), {4, 0.8}},
          {"gamma", Law(Law::Gamma{3, 30}), {3, 30}}};
}

}  // namespace relsim::fit
