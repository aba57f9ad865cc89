#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "models/queue/simulate/items/item_draws.hpp"
#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

/// A network that keeps a record of each item, and so knows `item_features` and every measure.
///
/// An item that is finished leaves in two steps, between which it may be blocked: `finish` ends its
/// service, and `vacate` frees its server and its room.
class ItemNetwork final : public Network {
 public:
  /// The spec must outlive this.
  explicit ItemNetwork(const Spec& spec);

  void start(StreamAddress address) override;
  std::size_t handle_next_event() override;
  void clear_tallies() override;
  void tally_only(const std::vector<Measure>& measures) override;
  void put_off(std::size_t slot, double delay) override;
  [[nodiscard]] double accrued_wait(const Measure& measure) const override;
  Tally& updated_tally(std::size_t station) override;
  Tally& tally_of(const Measure& measure) override;

  /// Lets a network that is one `Port` run without timers for its departures, if it can then still
  /// give these measures. Its tallies stay the same, but its state may only be read through them.
  void let_skip_departures(const std::vector<Measure>& measures);
  /// Makes `run` return at this station's first loss, and do nothing from then on.
  void halt_at_loss(std::size_t station) { halting_station_ = station; }
  [[nodiscard]] double time_since_start() const { return state_.origin + state_.now; }

  // These are as for a `Network`, and serve splitting.
  void redraw(Stream& stream);
  bool let_force(const std::vector<std::size_t>& stations);
  void bring_forward(std::size_t slot);
  [[nodiscard]] std::uint64_t source_phase_changes() const { return source_phase_changes_; }
  /// The time left of a service that lies in a forced tail, or that a size decides.
  [[nodiscard]] std::optional<double> known_service_left(std::size_t slot) const;

 private:
  /// What each arrival reads of its source.
  struct SourceRules {
    const Source* source = nullptr;
    const ItemDraws::OfSource* draws = nullptr;
    const Trace* trace = nullptr;
    double size = 0;  ///< If it is constant.
    std::uint32_t to = 0;
    std::uint32_t batch = 1;
    bool has_phases = false;
    bool has_choice = false;
    bool has_route = false;
    bool is_closed = false;
    bool is_tallied = false;
    bool is_timed = false;  ///< Its sojourns are measured.
  };
  /// An item that would be pushed out: in a line, displaced, or on a server.
  struct Victim {
    enum class Where { line, displaced, server };
    ItemRef item;
    Where where;
  };

  // flow.cpp: the path of every item.
  void handle_events(double until) override;
  void fire(std::size_t slot);
  void emit(std::size_t index);
  void offer(std::size_t station, ItemRef item);
  void enter(std::size_t station, ItemRef item);
  void start_service(std::size_t station, Waiting item);
  void finish(std::size_t slot);
  void vacate(std::size_t station, std::size_t slot, const Job& job);
  void leave(ItemRef item, bool is_served);
  void tally_time(std::size_t station);
  /// The same functions, for callers off that path.
  void offer_apart(std::size_t station, ItemRef item);
  void vacate_apart(std::size_t station, std::size_t slot, const Job& job);
  void leave_unserved(ItemRef item);
  void start_waiting_items(std::size_t station);

  // port.cpp
  [[nodiscard]] bool is_port() const { return skips_departures_ && tracer_ == nullptr; }
  void handle_port_events(double until);
  void book(std::uint32_t source, double size);
  void release_finished();
  void update_port();

  // emitters.cpp and send.hpp
  template <class Take>
  void send(std::size_t index, const Take& take);
  void start_emitters();
  void begin_phase(Emitter& emitter);
  void begin_gap(Emitter& emitter);
  void set_timer_of(std::size_t index);
  void change_source_phase(std::size_t index);
  /// Sets the next gap of an emitter that is not plain, and returns the size in a trace.
  double prepare_next_arrival(Emitter& emitter);
  void return_to_population(ItemRef item);
  [[nodiscard]] std::size_t choose_station(const Source& source, double size) const;

  // servers.cpp: all that is not a plain server.
  void place_specially(std::size_t station, ItemRef item);
  bool preempt(std::size_t station, ItemRef item);
  bool resume_displaced(std::size_t station);
  Job finish_specially(std::size_t station, std::size_t slot);
  void vacate_specially(std::size_t station, std::size_t slot);
  void set_speed(std::size_t station);
  void time_shares(std::size_t station);
  void break_or_mend_server(std::size_t slot);
  void begin_station_phase(std::size_t station);
  void change_station_phase(std::size_t station);

  // blocking.cpp
  bool block(std::size_t station, std::size_t slot, const Job& job, std::size_t next);
  void note_new_room(std::size_t station);
  void unblock();
  [[nodiscard]] bool has_room_for(std::size_t station, const Blocked& blocked,
                                  std::int64_t on_duty) const;
  [[nodiscard]] bool can_make_room_itself(std::size_t station) const;
  void check_for_deadlock(std::size_t station);

  // leaving.cpp: patience and push-out.
  void begin_patience(std::size_t station, ItemRef item);
  void end_patience(std::size_t station, ItemRef item);
  void sift(std::vector<Impatient>& heap, std::size_t position);
  void time_patience(std::size_t station);
  void abandon(std::size_t station);
  Waiting remove_from_line(std::size_t station, ItemRef item);
  void remove_content(std::size_t station, ItemRef item);
  void note_loss(std::size_t station);
  bool find_victims(std::size_t station, ItemRef item);
  bool push_out_for(std::size_t station, ItemRef item);

  // item_network.cpp
  void forget(std::size_t station, ItemRef item) override;
  Variates* services_of(std::size_t station, ItemRef item) override;

  ItemRecord& record(ItemRef item) { return state_.detail.records[item.record]; }
  [[nodiscard]] const ItemRecord& record(ItemRef item) const {
    return state_.detail.records[item.record];
  }
  StationDetail& detail(std::size_t station) { return state_.detail.stations[station]; }
  [[nodiscard]] const StationDetail& detail(std::size_t station) const {
    return state_.detail.stations[station];
  }
  [[nodiscard]] Belonging belonging(ItemRef item) const {
    return {item.source, record(item).phase};
  }
  [[nodiscard]] std::size_t rank_of(ItemRef item) const { return spec_.sources[item.source].rank; }
  /// A time that is the present but for rounding becomes the present, so that the rules order it.
  [[nodiscard]] double snapped(double time) const {
    return time <= state_.now + layout_.rounding ? state_.now : time;
  }
  double service_time(std::size_t station, std::size_t source, double size) {
    const StationRules& rules = layout_.rules[station];
    if (rules.bandwidth > 0) return size / rules.bandwidth;
    return rules.serves_by_source ? item_draws_.station(station).services[source]->next()
                                  : draws_.service(station);
  }
  /// The places are beside the items in service, or beside the servers if more of those are on
  /// duty.
  [[nodiscard]] bool has_room(std::size_t station, double size) const {
    const StationDetail& here = detail(station);
    const StationRules& rules = layout_.rules[station];
    return state_.stations[station].items - std::max(here.under_way, here.on_duty) < rules.places &&
           here.bytes + size <= rules.byte_limit;
  }

  ItemDraws item_draws_;
  std::vector<SourceRules> source_rules_;
  std::vector<Tally> source_tallies_;
  std::optional<std::size_t> halting_station_;
  bool skips_departures_ = false;
  std::uint64_t last_event_ = 0;  ///< The burst of events under way ends here.
  std::uint64_t source_phase_changes_ = 0;
  // These only spare allocations.
  std::vector<Victim> victims_;
  std::vector<std::size_t> stuck_;
};

/// Whether these measures of this model need an `ItemNetwork`.
bool follows_items(const Spec& spec, const std::vector<Measure>& measures);

/// The fastest kind of network that can give the measures. It tallies only what they need.
std::unique_ptr<Network> make_network(const Spec& spec, const std::vector<Measure>& measures);

}  // namespace relsim::queue
