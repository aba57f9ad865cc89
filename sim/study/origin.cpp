#include "sim/study/origin.hpp"

#include "sim/input/named_file.hpp"

namespace relsim {

template <>
inline constexpr int member_count<NamedFile> = 2;

void write_to(ByteWriter& writer, const Field& field) {
  writer(field.is_scalar(), field.is_list(), field.is_map());
  if (field.is_scalar()) writer(field.text());
  if (field.is_list()) writer(field.items());
  if (!field.is_map()) return;
  const std::vector<Field> entries = field.entries();
  writer(entries.size());
  for (const Field& entry : entries) writer(entry.key(), entry);
}

Digest Origin::model_key() const { return digest_of(name, sections, named_files(place)); }

Digest solution_key(const Design& design) {
  std::vector<Recipe::Measure> terms;
  terms.reserve(design.terms.size());
  for (const MeasureTerm& each : design.terms) terms.emplace_back(each.name, each.at);
  const Digest key = digest_of(design.origin->model_key(), design.scope->parameters, terms);
  if (!design.uncertainty) return key;
  return digest_of(key, design.origin->question, design.scope->uncertain,
                   Recipe::of(design).measures);
}

Digest simulation_key(const Design& design) {
  // Every setting is named, so that a new one cannot be forgotten here.
  const auto& [precision, confidence, seed, max_seconds, replications, horizon, warmup, method,
               sampler] = design.settings;
  const Digest key = digest_of(solution_key(design), seed, replications, horizon, warmup, method);
  // The keys in stored checkpoints do not name the default sampler.
  return sampler == Sampler::batch ? key : digest_of(key, sampler);
}

Recipe Recipe::of(const Design& design) {
  Recipe recipe{design.scope->parameters, {}, design.settings};
  for (const MeasureRequest& each : design.measures)
    recipe.measures.emplace_back(each.name, each.at);
  return recipe;
}

Design Recipe::design(const Scenario& scenario) const {
  // It must give the digits of the design that it came from, however long that takes.
  Design made = scenario.bare_design(parameters, Deadline());
  made.settings = settings;
  const Field blamed = scenario.blamed(made.scope);
  for (const auto& [name, at] : measures) {
    const Field item = blamed.with_text("measure", name);
    if (at) {
      made.add_curve_point(item, item, *at);
    } else {
      made.add_measure(item);
    }
  }
  return made;
}

}  // namespace relsim
