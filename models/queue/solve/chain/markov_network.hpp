#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "models/queue/solve/chain/markov_source.hpp"
#include "models/queue/solve/chain/markov_station.hpp"
#include "models/queue/solve/chain/timetable.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::queue {

/// What has become of a tagged item. All from `served` on end its chain.
enum class Fate { untagged, inside, alone, served, abandoned, pushed_out, lost, beyond_cut };

struct NetworkState {
  /// How many of the like sources, or of a population, are in one state.
  struct Senders {
    int source;  ///< Its position among those of the chain.
    int state;
    int count;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang 14 misreads the 0 in a defaulted comparison.
    auto operator<=>(const Senders&) const = default;
  };

  std::vector<Senders> senders;
  std::vector<Contents> stations;
  /// With `alone`, nothing that is still to come bears on the tagged item, and all that is left
  /// out. A chain that stops at a loss ends in `lost`.
  Fate fate = Fate::untagged;
  std::size_t segment = 0;  ///< Where it is in the timetable. This is no part of its code.

  [[nodiscard]] bool has_ended() const { return fate >= Fate::served; }
  void add_senders(int source, int state, int count);
};

/// Something that happens to an item in a transition, and that a measure counts.
struct Event {
  enum class Kind {
    admitted,
    lost,
    pushed_out,
    abandoned,
    served,
    unblocked,
    entered,   ///< It is admitted, and comes from its source.
    refused,   ///< It is lost, and comes from its source.
    dropped,   ///< It is lost, and comes from another station.
    departed,  ///< It is served, and leaves the scope.
    count
  };

  Kind kind;
  std::size_t station;
  std::size_t source;  ///< Once the item is inside, it stands for all that share its label.
  double bytes;
  int phase;
};

/// Which arrivals are followed, and how far.
struct Tagging {
  enum class Until { service_begins, leaves_station, leaves_network };

  Until until;
  std::size_t station = 0;  ///< Its position. Items are followed through a network from the start.
  std::optional<std::size_t> source;
  std::optional<std::size_t> phase;
};

/// The transitions of a network whose times all have exponential stages. Its stations are numbered
/// as in the scope.
class MarkovNetwork {
 public:
  struct Listener {
    std::function<void(NetworkState& next, double rate)> on_move;
    std::function<void(const Event& event, double rate)> on_event;  ///< It may be empty.
    /// With this, each move from an untagged state comes once more for each arrival that it tags.
    const Tagging* tagging = nullptr;
  };

  /// The spec must outlive this. Throws NoExact for a law of another kind.
  MarkovNetwork(const Spec& spec, const ChainScope& scope, const Deadline& deadline = {});
  MarkovNetwork(const MarkovNetwork&) = delete;
  MarkovNetwork& operator=(const MarkovNetwork&) = delete;

  [[nodiscard]] const ItemClasses& classes() const { return classes_; }
  [[nodiscard]] const std::vector<MarkovStation>& stations() const { return stations_; }
  /// It is empty unless some phases have fixed lengths. Its schedules are those of the sources, and
  /// then those of the stations.
  [[nodiscard]] const std::vector<Segment>& timetable() const { return timetable_; }
  /// About how many states it has at least.
  [[nodiscard]] double min_states() const;
  [[nodiscard]] bool is_at_cut(const NetworkState& state) const;

  [[nodiscard]] NetworkState initial() const;
  void list_moves(const NetworkState& from, const Listener& listener) const;
  /// Gives the move, at a rate of 1, by which the state's segment of the timetable ends.
  void end_segment(const NetworkState& from, const Listener& listener) const;

  /// The state is changed only in what does not matter.
  [[nodiscard]] State encode(NetworkState& state) const;
  [[nodiscard]] static NetworkState decode(const State& code);

 private:
  class Step;
  /// The chances that a batch ends after so many items and that it goes on, and its mean rest.
  struct BatchTail {
    double ends, goes_on, rest;
  };
  struct Inlet {
    std::size_t index;  ///< As the spec numbers it.
    const Source& source;
    MarkovSource timing;
    const std::vector<Entry>& entries;
    /// For 0, 1, 2... items, as far as they have been needed.
    mutable std::vector<BatchTail> batch_tails;

    [[nodiscard]] BatchTail after(std::size_t items) const;
  };
  /// What a station's surroundings can do to an item in it.
  struct Surroundings {
    bool can_be_blocked;
    bool feeds_back;  ///< What it holds bears on what arrives.
    int most_urgent;
    bool has_ranks;
  };
  using Change = std::function<void(Step&)>;

  void apply(const NetworkState& from, double rate, const Listener& listener,
             const Change& change) const;
  void list_source_moves(const NetworkState& from, const Listener& listener) const;
  void send_item(const NetworkState& from, const Inlet& inlet, double rate,
                 const Listener& listener) const;
  void send_batch(NetworkState from, const Inlet& inlet, double rate,
                  const Listener& listener) const;
  void list_service_moves(const NetworkState& from, std::size_t station,
                          const Listener& listener) const;
  void list_patience_moves(const NetworkState& from, std::size_t station,
                           const Listener& listener) const;
  void list_server_moves(const NetworkState& from, std::size_t station,
                         const Listener& listener) const;
  /// Leaves out what no longer bears on the tagged item, and ends the chain where it should.
  void follow_tagged(NetworkState& state, const Tagging& tagging) const;

  Deadline deadline_;
  ItemClasses classes_;
  std::optional<std::size_t> stops_at_loss_;
  std::vector<Inlet> inlets_;
  std::vector<MarkovStation> stations_;
  std::vector<Surroundings> surroundings_;
  std::vector<Segment> timetable_;
};

/// Where the tagged item is.
struct TaggedPlace {
  std::size_t station;
  bool is_in_line;
  std::size_t group;

  static TaggedPlace in(const NetworkState& state);
};

}  // namespace relsim::queue
