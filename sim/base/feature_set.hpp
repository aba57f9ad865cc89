#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace relsim {

/// A set of a model's features. `Feature` is an enum whose values lie from 0 to 63.
template <class Feature>
class FeatureSet {
 public:
  constexpr FeatureSet() = default;
  constexpr FeatureSet(std::initializer_list<Feature> features) {
    for (const Feature feature : features) add(feature);
  }

  constexpr void add(Feature feature, bool is_in_use = true) {
    if (is_in_use) bits_ |= std::uint64_t{1} << static_cast<int>(feature);
  }
  constexpr FeatureSet& operator|=(FeatureSet other) {
    bits_ |= other.bits_;
    return *this;
  }
  [[nodiscard]] constexpr FeatureSet with(FeatureSet other) const { return other |= *this; }
  [[nodiscard]] constexpr FeatureSet without(FeatureSet other) const {
    other.bits_ = bits_ & ~other.bits_;
    return other;
  }

  /// Returns the feature that comes first in the enum, or nothing if the set is empty.
  [[nodiscard]] constexpr std::optional<Feature> first() const {
    if (bits_ == 0) return std::nullopt;
    return static_cast<Feature>(std::countr_zero(bits_));
  }
  bool operator==(const FeatureSet&) const = default;

 private:
  std::uint64_t bits_ = 0;
};

/// The features that a method or rule handles. It declines every other, so a feature that is added
/// later is never silently ignored. Handling a feature does not promise a result for every model
/// that has it: the method still checks the laws and the shape that it needs.
template <class Feature>
struct Support {
  std::string_view method;  ///< Its name, as the subject of a sentence.
  FeatureSet<Feature> handled;

  [[nodiscard]] constexpr bool handles(FeatureSet<Feature> used) const {
    return !used.without(handled).first();
  }
  /// Returns why the method declines, if it does. The model's `describe` words the feature.
  [[nodiscard]] std::optional<std::string> why_not(FeatureSet<Feature> used) const {
    const std::optional<Feature> feature = used.without(handled).first();
    if (!feature) return std::nullopt;
    return std::string(method).append(" does not handle ").append(describe(*feature));
  }
  /// Throws the reason as an `Error` if the method declines.
  template <class Error>
  void require(FeatureSet<Feature> used) const {
    if (const auto reason = why_not(used)) throw Error(*reason);
  }
};

}  // namespace relsim
