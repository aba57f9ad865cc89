#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/store/memo.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

/// The scenario that a design comes from, as far as storing and sharing its work needs it.
struct Origin {
  ExecutionContext* context = nullptr;
  std::string name;  ///< Keeps its stored work apart from that of a like scenario.
  std::string file;
  std::string text;
  Place place;
  Digest
      sections;  ///< The digest of the values that describe the model, without comments and layout.
  Digest question;  ///< The digest of its parameters and measures, as file and flags write them.

  /// The digest of the model and the data files that it has read.
  [[nodiscard]] Digest model_key() const;
  /// The same with the question. It serves only to tell the user of a change.
  [[nodiscard]] Digest whole_key() const { return digest_of(model_key(), question); }
};

/// A value as the reader sees it, whatever its comments, quotes and layout.
void write_to(ByteWriter& writer, const Field& field);

/// The digest of all that decides a design's exact values. It must have an origin.
Digest solution_key(const Design& design);
/// The digest of all that decides its blocks, which the precision, the confidence and the time do
/// not.
Digest simulation_key(const Design& design);

/// What makes a design anew from its scenario.
struct Recipe {
  /// A name, and for a point of a curve its time.
  using Measure = std::pair<std::string, std::optional<double>>;

  std::vector<Parameter> parameters;
  std::vector<Measure> measures;
  RunSettings settings;

  static Recipe of(const Design& design);
  /// It has no claims.
  [[nodiscard]] Design design(const Scenario& scenario) const;
};

/// What another rank needs to compute the blocks of one experiment.
struct Job {
  struct Source {
    std::string name;
    std::string file;
    std::string text;

    friend bool operator==(const Source&, const Source&) = default;
  };

  Source source;
  Recipe recipe;
  Digest key;  ///< The rank must arrive at the same.
  std::size_t measure = 0;
  Memo::Findings findings;
};

template <>
inline constexpr int member_count<Quantity> = 2;
template <>
inline constexpr int member_count<Parameter> = 2;
template <>
inline constexpr int member_count<RunSettings> = 9;
template <>
inline constexpr int member_count<Recipe> = 3;
template <>
inline constexpr int member_count<Job::Source> = 3;
template <>
inline constexpr int member_count<Job> = 5;

}  // namespace relsim
