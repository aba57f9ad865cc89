#include "sim/study/read_run.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

namespace relsim {
namespace {

constexpr std::int64_t max_replications = 1'000'000'000'000'000;

double read_open_share(const Field& field, std::string_view example) {
  const double share = field.number(Sign::positive);
  if (share >= 1) {
    field.fail(
        fmt::format("`{}` must be below 1, as in `{}`, but is {}", field.key(), example, share));
  }
  return share;
}

/// Plain digits are read as such, since an expression would round a seed beyond 2^53.
std::uint64_t read_seed(const Field& field) {
  const std::string& text = field.text();
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error == std::errc() && end == text.data() + text.size()) return seed;
  return static_cast<std::uint64_t>(field.integer(0, std::int64_t{1} << 53));
}

void apply_key(const Field& field, RunSettings& settings) {
  const std::string& key = field.key();
  if (key == "precision") settings.precision = read_open_share(field, "1%");
  if (key == "confidence") settings.confidence = read_open_share(field, "95%");
  if (key == "seed") settings.seed = read_seed(field);
  if (key == "max_time") settings.max_seconds = read_wall_seconds(field);
  if (key == "replications") settings.replications = field.integer(1, max_replications);
  if (key == "horizon") settings.horizon = field.time(Sign::positive);
  if (key == "warmup") settings.warmup = field.time();
  if (key == "method") {
    settings.method = field.choice<Method>(
        {{"auto", Method::automatic}, {"plain", Method::plain}, {"rare", Method::rare}});
  }
  if (key == "sampler") {
    settings.sampler =
        field.choice<Sampler>({{"batch", Sampler::batch}, {"boost", Sampler::boost}});
  }
}

/// The later source decides between `precision` and `replications`; one source may not give both.
void apply_all(const std::vector<Field>& fields, RunSettings& settings) {
  const auto find = [&](std::string_view key) {
    return std::find_if(fields.begin(), fields.end(),
                        [&](const Field& field) { return field.key() == key; });
  };
  if (find("precision") != fields.end()) {
    if (find("replications") != fields.end()) {
      find("precision")
          ->fail_at_key("`replications` fixes the effort in place of `precision`; keep one");
    }
    settings.replications.reset();
  }
  for (const Field& field : fields) apply_key(field, settings);
}

}  // namespace

const std::vector<RunKey>& run_keys() {
  static const std::vector<RunKey> keys{
      {"precision", "SHARE", "Stop when every half-width is at most this share of its value (1%)"},
      {"confidence", "LEVEL", "Confidence of the intervals (0.95)"},
      {"seed", "N", "Seed of the random numbers (1)"},
      {"max_time", "TIME", "Wall-clock budget for each file, with a unit (60 s)"},
      {"replications", "N", "Run this many replications in place of reaching a precision"},
      {"horizon", "TIME", "Time observed in each long-run replication (automatic)"},
      {"warmup", "TIME", "Time left unobserved before that (automatic)"},
      {"method",
       "METHOD",
       "plain, rare (for rare events), or auto to choose between them (auto)",
       {"auto", "plain", "rare"}},
      {"sampler",
       "SAMPLER",
       "batch, or boost to draw with Boost.Random as a check (batch)",
       {"batch", "boost"}}};
  return keys;
}

RunSettings read_run(const std::optional<Field>& section, const std::vector<Field>& flags) {
  RunSettings settings;
  if (section) {
    std::vector<std::string> names;
    for (const RunKey& key : run_keys()) names.push_back(key.name);
    apply_all(section->keys(names).whole().entries(), settings);
  }
  apply_all(flags, settings);
  return settings;
}

double read_wall_seconds(const Field& field) {
  const double amount = field.time(Sign::positive);
  if (field.quantity().dimension != Dimension::time) {
    field.fail(fmt::format("`{0}` is wall-clock time and needs a unit, as in `{1} s` or `{1} h`",
                           field.key(), field.text()));
  }
  return amount * field.scope().time_unit.nanoseconds / 1e9;
}

}  // namespace relsim
