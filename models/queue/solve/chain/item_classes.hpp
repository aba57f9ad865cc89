#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "models/queue/solve/chain/phase_type.hpp"
#include "models/queue/solve/chain/scope.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

/// The number of an `ItemClass`.
using Label = int;
inline constexpr Label no_item = -1;

/// The items at one station whose future is alike, as far as a chain's scope can tell.
struct ItemClass {
  struct Onward {
    Label label;  ///< It is `no_item` for those that leave the scope.
    double probability;
  };

  std::size_t station = 0;  ///< Its position in the scope.
  std::size_t source = 0;   ///< One of the sources that have such items.
  bool has_one_source = true;
  bool is_closed = false;
  int rank = 0;      ///< It is 0 where priorities do not matter.
  double bytes = 0;  ///< It is 0 where sizes do not matter.
  PhaseType service;
  std::vector<Onward> onward;
};

/// One size of the items of a source, and their labels at the stations where they can enter.
struct Entry {
  double probability = 1;
  double bytes = 0;  ///< It is the mean size where the size itself has no effect.
  std::vector<Label> labels;
};

/// Tells items apart no further than a chain must, since every distinction multiplies its states.
class ItemClasses {
 public:
  /// Throws NoExact for a service or a size that no chain can hold.
  ItemClasses(const Spec& spec, const ChainScope& scope);

  [[nodiscard]] const ItemClass& operator[](Label label) const {
    return classes_[static_cast<std::size_t>(label)];
  }
  [[nodiscard]] std::vector<const ItemClass*> at(std::size_t station) const;
  /// The key is a source that sends into the scope.
  [[nodiscard]] const std::map<std::size_t, std::vector<Entry>>& entries() const {
    return entries_;
  }
  /// Whether no item of another source has a label of this source's items at the station.
  [[nodiscard]] bool tells_apart(std::size_t source, std::size_t station) const;

 private:
  struct Item {
    std::size_t source;
    double bytes;
    std::size_t station;  ///< As the spec numbers it.
    std::size_t leg;      ///< How far it has come on its `route`.
    // NOLINTNEXTLINE(modernize-use-nullptr): clang 14 misreads the 0 in a defaulted comparison.
    auto operator<=>(const Item&) const = default;
  };
  /// A station, a source that is told from the others, a rank, bytes, and the way ahead.
  using Future = std::tuple<std::size_t, std::size_t, int, double, std::vector<std::size_t>>;

  void classify(const Spec& spec, const ChainScope& scope);
  [[nodiscard]] Future future_of(const Spec& spec, const ChainScope& scope, const Item& item) const;
  Label label_of(const Spec& spec, const ChainScope& scope, const Item& item);
  [[nodiscard]] bool ranks_change_numbers(const Spec& spec, const ChainScope& scope) const;

  bool has_ranks_ = false;
  std::vector<std::vector<std::size_t>> ahead_;  ///< By position: itself and all downstream.
  std::vector<ItemClass> classes_;
  std::map<std::size_t, std::vector<Entry>> entries_;
  std::map<Item, Label> labels_;
  std::map<Future, Label> by_future_;
  std::vector<Item> unrouted_;
};

}  // namespace relsim::queue
