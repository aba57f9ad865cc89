#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/exact/explore.hpp"

namespace relsim::queue {

/// What a chain keeps of an item: twice its rank if that matters, plus 1 if it comes from the
/// source that is asked about.
using Label = int;
inline constexpr Label no_item = -1;
inline bool is_marked(Label label) { return label > 0 && label % 2 == 1; }

/// A number of like servers, or of like items that follow one another in a line.
struct Group {
  int number = 0;  ///< The server's number, where it matters which free one is taken.
  int turn = 0;    ///< Later for a server that took its item later, where that matters.
  Label label = no_item;
  int phase = 0;   ///< The phase of the service.
  int health = 0;  ///< The phases of the life, and after them those of the repair.
  int count = 1;

  /// All but the count.
  [[nodiscard]] auto kind() const { return std::tuple(number, turn, label, phase, health); }
};

struct Contents {
  std::vector<Group> servers;
  std::vector<Group> line;  ///< The next to be served is first.

  [[nodiscard]] int busy() const;
  [[nodiscard]] int queued() const;
  [[nodiscard]] int items() const { return busy() + queued(); }
};

/// The rules of one station whose times are all sums of exponential phases.
class MarkovStation {
 public:
  /// Unlimited servers or places become `cut` of them. Throws NoExact for a law of another kind.
  MarkovStation(const Station& station, int cut, bool ranks_matter, bool marks_matter);

  [[nodiscard]] int capacity() const { return capacity_; }
  [[nodiscard]] bool is_cut() const { return is_cut_; }
  [[nodiscard]] Law::Erlang service() const { return service_; }
  [[nodiscard]] bool works(const Group& server) const { return server.health < life_.phases; }
  /// 0 for a server that never fails.
  [[nodiscard]] double ageing_rate(const Group& server) const {
    return works(server) ? life_.rate : repair_.rate;
  }

  [[nodiscard]] Contents empty() const;
  /// There must be room.
  void admit(Contents& contents, Label label) const;
  /// Ends a phase of service on one server of the group. Returns the item if it is done.
  std::optional<Label> serve(Contents& contents, std::size_t group) const;
  /// Ends a phase of the life or repair of one server of the group.
  void age(Contents& contents, std::size_t group) const;

  /// Where the wait is a sum of like stages: their number for an item that arrives now, and rate.
  [[nodiscard]] bool waits_in_stages() const { return waits_in_stages_; }
  [[nodiscard]] int stages_ahead(const Contents& contents, int earlier_in_batch) const;
  [[nodiscard]] double stage_rate() const { return servers_ * service_.rate; }

  /// Appends a code that is the same for contents that differ in nothing that matters.
  void write(Contents contents, State& code) const;
  static Contents read(State::const_iterator& code);

 private:
  void assign(Group& server, Label label, int phase, const Contents& contents) const;
  void enqueue(Contents& contents, Group item, bool before_equals) const;
  [[nodiscard]] std::size_t free_server(const Contents& contents) const;
  [[nodiscard]] std::size_t weakest_server(const Contents& contents) const;

  Order order_;
  Law::Erlang service_;
  Law::Erlang life_{1, 0};
  Law::Erlang repair_{0, 0};
  int servers_;
  int capacity_;
  bool is_cut_;
  bool numbers_matter_ = false;
  bool turns_matter_ = false;
  bool waits_in_stages_ = false;
};

/// Throws NoExact, naming `what`, unless the law is exponential or Erlang.
Law::Erlang phases_of(const Law& law, const std::string& what);

}  // namespace relsim::queue
