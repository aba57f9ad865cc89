#include "sim/fit/bootstrap.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include <boost/random/binomial_distribution.hpp>

#include "sim/fit/empirical.hpp"
#include "sim/fit/maximize.hpp"

namespace relsim::fit {
namespace {

constexpr double max_failures = 1000;
constexpr std::size_t max_withdrawals = 250;
constexpr double min_at_risk = 20;

/// A time at which failures are counted, and a share of the survivors is then withdrawn.
struct Stage {
  double time;
  double kept = 1;
};

/// How the sample was observed, which every replicate repeats.
struct Plan {
  double units;
  bool is_grouped;
  std::vector<Stage> stages;
  std::optional<double> stops_at_failure;
};

std::vector<Stage> stages_of(const Sample& sample) {
  const std::vector<LifeRecord>& records = sample.records();
  const auto withdrawals = static_cast<std::size_t>(
      std::count_if(records.begin(), records.end(),
                    [](const LifeRecord& record) { return record.is_censored(); }));
  const std::size_t stride = sample.is_grouped() ? 1 : withdrawals / max_withdrawals + 1;
  std::vector<Stage> stages;
  double at_risk = sample.units();
  double kept = 1;
  std::size_t seen = 0;
  for (const LifeRecord& record : records) {
    if (record.is_censored()) {
      kept *= 1 - record.count / at_risk;
      if (++seen % stride == 0 || seen == withdrawals)
        stages.push_back({record.from, std::exchange(kept, 1)});
    } else if (!record.is_exact()) {
      stages.insert(stages.end(), {{record.from}, {record.to}});
    }
    at_risk -= record.count;
  }
  stages.push_back({sample.is_grouped() ? stages.back().time : INFINITY, 0});
  return stages;
}

Plan plan_of(const Sample& sample) {
  const double shrink = sample.is_grouped() ? 1 : std::min(1.0, max_failures / sample.failures());
  Plan plan{std::round(shrink * sample.units()), sample.is_grouped(), stages_of(sample)};
  const bool all_withdrawn_at_once = plan.stages.size() == 2 && plan.stages.front().kept == 0;
  if (all_withdrawn_at_once && sample.ends_at_a_failure()) {
    plan.stops_at_failure = std::round(shrink * sample.failures());
  }
  return plan;
}

double binomial(double trials, double chance, Stream& stream) {
  if (trials == 0 || chance <= 0) return 0;
  if (chance >= 1) return trials;
  const boost::random::binomial_distribution<std::int64_t> law(static_cast<std::int64_t>(trials),
                                                               chance);
  return static_cast<double>(law(stream));
}

/// Draws the first failures by Rényi's representation of order statistics.
Sample first_failures(const Plan& plan, const Form& law, Stream& stream) {
  std::vector<LifeRecord> records;
  double log_survival = 0;
  double at_risk = plan.units;
  while (plan.units - at_risk < *plan.stops_at_failure) {
    log_survival += std::log(stream.uniform()) / at_risk--;
    const double time = law.time_with_log_survival(log_survival);
    records.push_back({time, time});
  }
  records.push_back({records.back().from, INFINITY, at_risk});
  return Sample(std::move(records));
}

/// Only failures are drawn one by one, so a million survivors cost nothing.
Sample replicate(const Plan& plan, Form::Kind kind, const Form& law, Stream& stream) {
  if (plan.stops_at_failure) return first_failures(plan, law, stream);
  std::vector<LifeRecord> records;
  double at_risk = plan.units, now = 0, reached = 0;
  for (const auto [time, kept] : plan.stages) {
    if (time > now && at_risk > 0) {
      const double next = std::isinf(time) ? -time : law.log_survival(Form::position(kind, time));
      const double chance = -std::expm1(next - reached);
      const double failures = binomial(at_risk, chance, stream);
      if (plan.is_grouped) records.push_back({now, time, failures});
      for (int left = plan.is_grouped ? 0 : static_cast<int>(failures); left > 0; --left) {
        const double life =
            law.time_with_log_survival(reached + std::log1p(-chance * stream.uniform()));
        records.push_back({life, life});
      }
      at_risk -= failures;
      now = time;
      reached = next;
    }
    const double withdrawn = binomial(at_risk, 1 - kept, stream);
    if (withdrawn > 0) records.push_back({time, INFINITY, withdrawn});
    at_risk -= withdrawn;
  }
  return Sample(std::move(records));
}

/// Each unit enters at its own age again. One that was withdrawn is watched for as long as before,
/// and one that failed for as long as a like unit was that outlasted it.
class LateEntries {
 public:
  explicit LateEntries(const Sample& sample) : sample_(sample) {
    std::vector<LifeRecord> spans;
    for (const auto& [from, to, count, entry] : sample.records())
      spans.push_back({from - entry, to - entry, count});
    watches_ = stages_of(Sample(std::move(spans)));
  }

  Sample replicate(Form::Kind kind, const Form& law, Stream& stream) const {
    std::vector<LifeRecord> records;
    for (const LifeRecord& record : sample_.records()) {
      const double reached =
          record.entry > 0 ? law.log_survival(Form::position(kind, record.entry)) : 0;
      for (int unit = 0; unit < record.count; ++unit) {
        const double end = record.is_censored()
                               ? record.from
                               : record.entry + watch_beyond(record.from - record.entry, stream);
        const double life = law.time_with_log_survival(reached + std::log(stream.uniform()));
        const bool fails = life <= end && life > record.entry;
        if (fails || std::isfinite(end))
          records.push_back({fails ? life : end, fails ? life : INFINITY, 1, record.entry});
      }
    }
    return Sample(std::move(records));
  }

 private:
  double watch_beyond(double span, Stream& stream) const {
    double kept = 1;
    const double draw = stream.uniform();
    for (const Stage& stage : watches_) {
      if (stage.time >= span && (kept *= stage.kept) < draw) return stage.time;
    }
    return INFINITY;
  }

  const Sample& sample_;
  std::vector<Stage> watches_;
};

/// A law can pass through as many points as it has parameters.
bool leaves_room(const Family& family, const Sample& sample) {
  const auto parameters = static_cast<double>(family.free_parameters());
  const auto groups = std::count_if(sample.records().begin(), sample.records().end(),
                                    [](const LifeRecord& record) { return !record.is_censored(); });
  return sample.failures() > parameters &&
         (!sample.is_grouped() || static_cast<double>(groups) > parameters);
}

}  // namespace

std::string_view obstacle_to_a_test(const Sample& sample) {
  if (sample.is_irregular() || (sample.is_grouped() && sample.is_truncated()))
    return "the records do not show when each unit was inspected";
  if (sample.is_truncated() && sample.units() > max_failures)
    return "with entry ages, the test takes 1000 units at most";
  return "";
}

std::optional<Goodness> test_fit(const Family& family, Point fitted, const Sample& sample,
                                 StreamAddress address) {
  if (!leaves_room(family, sample) || !obstacle_to_a_test(sample).empty()) return std::nullopt;
  const auto late = sample.is_truncated() ? std::make_unique<LateEntries>(sample) : nullptr;
  const auto distance_of = [&](const Sample& drawn, Point point, double least_share) {
    const Form form(family.kind, point);
    return distance(
        drawn, [&](double time) { return form.survival_at_time(time); }, least_share);
  };
  const Plan plan = plan_of(sample);
  const Form law(family.kind, fitted);
  // Where a replicate has few units left, its distance does not yet shrink as the root of the size.
  const double least_share = plan.units < sample.units() ? min_at_risk / plan.units : 0;
  const double observed =
      distance_of(sample, fitted, least_share) * std::sqrt(sample.units() / plan.units);

  const double size =
      late ? 3 * sample.units()
           : static_cast<double>(plan.stages.size()) + (plan.is_grouped ? 0 : sample.failures());
  const int wanted = size <= 100 ? 999 : (size <= 300 ? 499 : 199);
  Stream stream(address);
  int replicates = 0;
  int as_far = 0;
  for (int tries = 0; replicates < wanted && tries < 3 * wanted; ++tries) {
    const Sample drawn = late ? late->replicate(family.kind, law, stream)
                              : replicate(plan, family.kind, law, stream);
    if (!leaves_room(family, drawn)) continue;
    const auto refitted = maximize_likelihood(family, drawn, Likelihood(drawn, family.kind));
    if (!refitted) continue;
    ++replicates;
    // Counts in groups can repeat the sample itself, up to rounding.
    as_far += distance_of(drawn, *refitted, least_share) >= observed * (1 - 1e-6) ? 1 : 0;
  }
  if (replicates < wanted / 2) return std::nullopt;
  return Goodness{(as_far + 1.0) / (replicates + 1.0), replicates};
}

}  // namespace relsim::fit
