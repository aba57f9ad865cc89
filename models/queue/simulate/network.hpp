#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "models/queue/simulate/draws.hpp"
#include "models/queue/simulate/layout.hpp"
#include "models/queue/simulate/state.hpp"
#include "models/queue/simulate/tally.hpp"
#include "sim/events/event_prefetcher.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::queue {

inline ItemRef item_of(std::size_t source) { return {static_cast<std::uint32_t>(source)}; }

/// The rules of a network of queues, applied event by event to a SimulationState. It knows an item
/// by its source alone, which is enough for `core_features`; `ItemNetwork` adds the rest.
class Network {
 public:
  /// The spec must outlive this.
  explicit Network(const Spec& spec) : Network(spec, false) {}
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  virtual ~Network() = default;

  virtual void start(StreamAddress address);
  /// Handles every event up to and including the end of `duration`.
  void run(double duration, const Deadline& deadline);
  /// Handles one timer, even if others are due at the same instant, and returns its slot.
  virtual std::size_t handle_next_event();
  /// Lets time pass, no further than to the next event.
  void pass(double duration) {
    state_.now = std::min(state_.now + duration, state_.calendar.next_time());
  }
  /// Brings the tallies of time up to the present.
  void update_tallies();
  virtual void clear_tallies();

  /// For the long run: lets the far end of a queue that grows without end be forgotten, since those
  /// items would never be served. With `wherever_long`, any very long queue counts as one.
  void forget_backlog(bool wherever_long = false);
  /// Saves the work of tallying all other stations.
  virtual void tally_only(const std::vector<Measure>& measures);
  void trace_to(Tracer& tracer) { tracer_ = &tracer; }

  /// Each makes a source, a server's failure, a change of phase or a clock come later, right after
  /// `start`.
  virtual void put_off(std::size_t slot, double delay);
  void put_off_clock(std::size_t station, double delay);

  /// Goes on from another state of this network. The tallies of time must have been up to date in
  /// it.
  void restore(const SimulationState& state) { state_ = state; }
  /// Draws each time in progress anew, given its age. The state does not keep the lengths of the
  /// sources' gaps, so `gaps` does; they are updated.
  void redraw(std::vector<double>& gaps, Stream& stream);
  /// The time left of the service or repair at a slot, if no copy would draw it anew.
  [[nodiscard]] std::optional<double> known_time_left(std::size_t slot) const;
  /// As for `Draws`.
  bool let_force(const std::vector<std::size_t>& stations) {
    return draws_.let_force(spec_, stations);
  }
  Choices& choices() { return draws_.choices(); }
  /// Makes a timer due at once.
  void bring_forward(std::size_t slot) { state_.calendar.set(slot, state_.now); }

  /// The time that the items of a measure that are now at its station have waited there so far.
  [[nodiscard]] virtual double accrued_wait(const Measure& measure) const;
  /// The number of items at a station whose service goes on now: all, or one source's.
  [[nodiscard]] double items_being_served(std::size_t station,
                                          std::optional<std::size_t> source) const;
  /// The number of items on broken servers.
  [[nodiscard]] double held_items(std::size_t station) const;
  [[nodiscard]] const Server& server_of(std::size_t breakdown_slot) const {
    return state_.servers[layout_.server_slot(breakdown_slot)];
  }
  virtual Tally& updated_tally(std::size_t station) {
    tally_time(station);
    return tallies_[station];
  }
  virtual Tally& tally_of(const Measure& measure) { return tallies_[measure.station]; }

  [[nodiscard]] bool is_halted() const { return is_halted_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const SimulationState& state() const { return state_; }
  [[nodiscard]] Tally& tally(std::size_t station) { return tallies_[station]; }
  [[nodiscard]] std::uint64_t events() const { return events_; }

 protected:
  /// So many events take well under a millisecond, and can add only so much to the queues.
  static constexpr std::uint64_t events_per_burst = 1 << 14;

  Network(const Spec& spec, bool follows_items);

  // network.cpp: the path of every item.
  virtual void handle_events(double until);
  void fire(std::size_t slot, std::size_t departure_slots, std::size_t first_source_slot);
  double align_ties();
  void emit(std::size_t source);
  void admit(std::size_t station, std::size_t source);
  void depart(std::size_t slot);
  void pass_on(std::size_t station, std::size_t source);
  void deliver();
  void begin_service(std::size_t station, std::size_t slot, Waiting item);
  void tally_time(std::size_t station);
  void enqueue(std::size_t station, ItemRef item);
  Waiting dequeue(std::size_t station);

  // mechanisms.cpp: pools and clocks.
  void place_specially(std::size_t station, std::size_t source);
  Job release_specially(std::size_t station, std::size_t slot);
  void add_to_pool(std::size_t station, Waiting item, double service);
  Job take_from_pool(std::size_t station);
  Job release_from_pool(std::size_t station);
  void set_next_tick(std::size_t station);
  Job release_at_tick(std::size_t station);

  // interruptions.cpp: breakdowns and preemption.
  void place_interruptibly(std::size_t station, std::size_t source);
  Job release_interruptibly(std::size_t station, std::size_t slot);
  [[nodiscard]] std::size_t free_server(std::size_t station, std::int64_t on_duty) const;
  [[nodiscard]] std::optional<std::size_t> weakest_server(std::size_t station) const;
  void take_job(std::size_t slot, Job job, Pause pause);
  void displace(std::size_t station, std::size_t slot);
  void resume(std::size_t slot);
  void break_or_mend(std::size_t breakdown_slot);

  // look_ahead.cpp
  void look_ahead(std::size_t fired);

  // redraw.cpp
  void redraw_timer(Variates& variates, double& end, double& length, Stream& stream) const;
  void redraw_slot(std::size_t slot, Variates& variates, double& length, Stream& stream);
  void redraw_servers(Stream& stream);
  /// The draws of an item's service time; null if its size decides that.
  virtual Variates* services_of(std::size_t station, ItemRef /*item*/) {
    return &draws_.services(station);
  }

  // run.cpp: what is done between bursts of events.
  void start_servers();
  void trim_backlogs();
  virtual void forget(std::size_t /*station*/, ItemRef /*item*/) {}
  /// Calls `visit` with each item in a line or a heap or on a server, and its wait so far. It
  /// leaves out those that are blocked or share the servers.
  void visit_waits(std::size_t station, const std::function<void(ItemRef, double)>& visit) const;
  [[nodiscard]] std::int64_t count_items() const;
  void trace(std::size_t station, std::string_view event, std::size_t source) const;
  void trace_server(std::size_t slot, std::string_view event) const;

  const Spec& spec_;
  Layout layout_;
  SimulationState state_;
  Draws draws_;
  std::vector<Tally> tallies_;
  std::uint64_t events_ = 0;
  Tracer* tracer_ = nullptr;
  std::vector<std::size_t> backlogged_;  ///< The stations whose far ends may be forgotten.
  std::vector<std::size_t> tied_slots_;
  std::uint64_t rebased_at_event_ = 0;
  bool is_halted_ = false;  ///< `run` is to return at once.
  EventPrefetcher prefetcher_;
};

inline void Network::tally_time(std::size_t station) {
  Tally& tally = tallies_[station];
  if (!layout_.stations[station].tallied || !tally.timed()) return;
  StationState& here = state_.stations[station];
  tally.add_time(state_.now - here.tallied_until, here.items, layout_.stations[station].servers);
  here.tallied_until = state_.now;
}

inline void Network::enqueue(std::size_t station, ItemRef item) {
  const StationLayout& plan = layout_.stations[station];
  std::size_t rank = 0;
  if (plan.ranked) {
    rank = spec_.sources[item.source].rank;
    state_.stations[station].ranks_waiting |= std::uint64_t{1} << rank;
  }
  Ring<Waiting>& line = state_.lines[plan.first_line + rank];
  if (plan.lifo) {
    line.push_front({state_.now, item});
  } else {
    line.push_back({state_.now, item});
  }
}

inline Waiting Network::dequeue(std::size_t station) {
  const StationLayout& plan = layout_.stations[station];
  if (!plan.ranked) return state_.lines[plan.first_line].pop_front();
  std::uint64_t& ranks = state_.stations[station].ranks_waiting;
  Ring<Waiting>& line = state_.lines[plan.first_line + std::countr_zero(ranks)];
  if (line.size() == 1) ranks &= ranks - 1;
  return line.pop_front();
}

}  // namespace relsim::queue
