#pragma once

#include <optional>
#include <vector>

#include "models/queue/solve/chain/contents.hpp"

namespace relsim::queue {

/// The rules of one station whose times all have exponential stages.
class MarkovStation {
 public:
  /// `beyond_cut` is a lack of room that only the chain has, where the station has no limit.
  enum class Room { enough, none, beyond_cut };

  /// The spec and the classes must outlive this. Throws NoExact for a law of another kind.
  MarkovStation(const Spec& spec, const ChainScope& scope, const ItemClasses& classes,
                std::size_t position);

  [[nodiscard]] const Station& station() const { return station_; }
  [[nodiscard]] bool is_shared() const { return station_.order == Order::shared; }
  [[nodiscard]] bool is_cut() const { return is_cut_; }
  [[nodiscard]] bool is_at_cut(const Contents& contents) const {
    return is_cut_ && !has_place(contents);
  }
  /// About how many states it has at least, apart from those of populations.
  [[nodiscard]] double min_states() const;

  [[nodiscard]] Contents empty() const;
  [[nodiscard]] int on_duty(const Contents& contents) const {
    return duty_[static_cast<std::size_t>(contents.phase)];
  }
  [[nodiscard]] bool has_free_server(const Contents& contents) const {
    return contents.items() < on_duty(contents);
  }
  [[nodiscard]] Room room_for(const Contents& contents, Label label) const;
  /// The groups that hold the items whose service is under way.
  [[nodiscard]] std::vector<Group>& in_service(Contents& contents) const {
    return is_shared() ? contents.line : contents.servers;
  }
  [[nodiscard]] const std::vector<Group>& in_service(const Contents& contents) const {
    return is_shared() ? contents.line : contents.servers;
  }
  /// How fast the service of one of those goes, and 1 less that.
  [[nodiscard]] double speed(const Contents& contents, const Group& group) const;
  [[nodiscard]] double delay(const Contents& contents, const Group& group) const;

  [[nodiscard]] const PhaseType& patience() const { return patience_; }
  [[nodiscard]] const PhaseType& phase_length(const Contents& contents) const {
    return phase_lengths_[static_cast<std::size_t>(contents.phase)];
  }
  /// The changes of a server's `health`.
  [[nodiscard]] const std::vector<PhaseType::Move>& ageing(const Group& server) const {
    return ageing_[static_cast<std::size_t>(server.health)];
  }

  /// There must be room.
  void admit(Contents& contents, Item item) const;
  /// Admits an item in place of less urgent ones and returns those, or changes nothing.
  std::vector<Item> push_out(Contents& contents, Item item) const;
  /// Takes the item off a group of `in_service` that has one member.
  void release(Contents& contents, std::size_t group) const;
  void start_services(Contents& contents) const;
  /// Makes contents equal that differ in nothing that matters.
  void normalize(Contents& contents) const;

 private:
  void set_limits(const ChainScope& scope);
  [[nodiscard]] bool works(const Group& server) const { return server.health < life_stages_; }
  [[nodiscard]] int working(const Contents& contents) const;
  [[nodiscard]] int rank_of(const Item& item) const { return classes_[item.label].rank; }
  [[nodiscard]] bool has_place(const Contents& contents) const;
  [[nodiscard]] bool has_bytes_for(const Contents& contents, Label label) const;
  [[nodiscard]] std::size_t free_server(const Contents& contents) const;
  [[nodiscard]] std::optional<std::size_t> displaced_by(const Contents& contents,
                                                        const Item& item) const;
  void assign(Contents& contents, std::size_t server, Item item) const;
  void enqueue(Contents& contents, Item item, bool before_equals) const;
  void renumber_turns(std::vector<Group>& servers) const;

  const Station& station_;
  const ItemClasses& classes_;
  std::vector<const ItemClass*> own_classes_;
  std::vector<int> duty_;  ///< The servers on duty in each phase.
  std::vector<PhaseType> phase_lengths_;
  PhaseType patience_;
  std::vector<std::vector<PhaseType::Move>> ageing_;
  int life_stages_ = 1;
  int servers_ = 0;
  int places_ = 0;
  bool is_cut_ = false;
  bool numbers_matter_ = false;
  bool turns_matter_ = false;
};

}  // namespace relsim::queue
