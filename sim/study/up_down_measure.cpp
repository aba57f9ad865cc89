#include "sim/study/up_down_measure.hpp"

#include <algorithm>
#include <array>

namespace relsim {
namespace {

using Kind = UpDownMeasure::Kind;

enum class Argument { none, optional_time, time, probability };

struct Word {
  std::string_view text;
  Kind kind;
  MeasureKind value_kind;
  Argument argument = Argument::none;
  bool complement = false;
};

constexpr std::array<Word, 16> vocabulary{{
    {"reliability", Kind::reliability, MeasureKind::probability, Argument::time},
    {"unreliability", Kind::reliability, MeasureKind::probability, Argument::time, true},
    {"mttf", Kind::mttf, MeasureKind::time},
    {"life_sd", Kind::life_sd, MeasureKind::time},
    {"life_quantile", Kind::life_quantile, MeasureKind::time, Argument::probability},
    {"density", Kind::density, MeasureKind::rate, Argument::time},
    {"hazard", Kind::hazard, MeasureKind::rate, Argument::time},
    {"availability", Kind::availability, MeasureKind::probability, Argument::optional_time},
    {"unavailability", Kind::availability, MeasureKind::probability, Argument::optional_time, true},
    {"mean_availability", Kind::mean_availability, MeasureKind::probability, Argument::time},
    {"interval_reliability", Kind::interval_reliability, MeasureKind::probability, Argument::time},
    {"mean_up_time", Kind::mean_up_time, MeasureKind::time},
    {"mtbf", Kind::mean_up_time, MeasureKind::time},
    {"mean_down_time", Kind::mean_down_time, MeasureKind::time},
    {"failure_frequency", Kind::failure_frequency, MeasureKind::rate},
    {"failures", Kind::failures, MeasureKind::number, Argument::time},
}};

}  // namespace

std::optional<UpDownMeasure> UpDownMeasure::read(const MeasureName& name) {
  const auto* word = std::find_if(vocabulary.begin(), vocabulary.end(),
                                  [&](const Word& each) { return each.text == name.word; });
  if (word == vocabulary.end()) return std::nullopt;
  UpDownMeasure measure{word->kind, 0, word->complement, word->value_kind};
  if (word->argument == Argument::none) {
    name.forbid_argument();
  } else if (word->argument == Argument::probability) {
    measure.argument = name.quantile_level();
  } else if (word->argument == Argument::time || name.argument) {
    measure.argument = name.required_argument("1000 h").time();
    // The mean over an interval of no length is the value at its one instant.
    const bool empty_mean = measure.kind == Kind::mean_availability && measure.argument == 0;
    if (measure.kind == Kind::availability || empty_mean) measure.kind = Kind::availability_at;
  }
  return measure;
}

std::vector<std::string> UpDownMeasure::words() {
  std::vector<std::string> texts;
  texts.reserve(vocabulary.size());
  for (const Word& word : vocabulary) texts.emplace_back(word.text);
  return texts;
}

}  // namespace relsim
