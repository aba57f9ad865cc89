#pragma once

#include <memory>
#include <vector>

#include "sim/rare/ladder.hpp"

namespace relsim {

/// For each level, how often it was entered from below. Entries are weighted, so that they estimate
/// how often a plain simulation would enter it.
struct Crossings {
  explicit Crossings(int top) : weights(top + 1), squares(top + 1), events(top + 1) {}

  void add(int from, int to, double weight) {
    for (int level = from + 1; level <= to; ++level) {
      weights[level] += weight;
      squares[level] += weight * weight;
    }
  }
  /// How many equal entries they are worth.
  [[nodiscard]] double effective(int level) const {
    return squares[level] > 0 ? weights[level] * weights[level] / squares[level] : 0;
  }

  std::vector<double> weights;
  std::vector<double> squares;
  std::vector<double> events;  ///< That took place at the level, weighted likewise.
};

/// Multilevel splitting by RESTART (Villén-Altamirano), as a replication like any other.
///
/// A path that climbs to a level with more copies begets the missing ones. Each *retrial* dies when
/// it falls below the level that it was born for, and all that is seen at a level is divided by
/// that level's copies.
///
/// Where the model can force events, retrials are not born in a burst when a rare event happens by
/// itself. They are born all along the path from forced events, at the same mean rate. So a step
/// with a chance of one in a million costs no more than one with a chance of one in ten.
class Splitter : public Replication {
 public:
  Splitter(std::unique_ptr<Path> path, std::shared_ptr<const Ladder> ladder, std::size_t columns);

  void start(StreamAddress address) override;
  void warm_up(double duration, Observations& unused, const Deadline& deadline) override;
  /// Retrials born within the duration run to their own end, even beyond it. Cutting them off
  /// would lose climbs that no later stretch makes up for.
  void advance(double duration, const Deadline& deadline) override;
  void collect(Observations& sums) override;
  [[nodiscard]] std::uint64_t events() const override { return path_->events(); }
  void trace_to(Tracer& /*tracer*/) override {}

  /// Counts the entries into every level from now on, which is slower.
  void count_into(Crossings& crossings) { crossings_ = &crossings; }
  /// Events, and steps that made none, over all replications.
  [[nodiscard]] std::uint64_t work() const { return steps_ + earlier_work_ + events(); }

 private:
  void follow(int floor, double duration, std::size_t place);
  void probe(int level, double pace, std::size_t place);
  void rise(int from, int to, std::size_t place);
  bool beget(int from, int to, double retrials, std::size_t place);
  [[nodiscard]] double weight(int level) const { return 1 / ladder_->copies(level); }

  std::unique_ptr<Path> path_;
  std::shared_ptr<const Ladder> ladder_;
  std::vector<double> sums_;
  Stream stream_;
  const Deadline* deadline_ = nullptr;
  Crossings* crossings_ = nullptr;
  std::uint64_t steps_ = 0;
  std::uint64_t earlier_work_ = 0;
  bool just_started_ = false;
};

}  // namespace relsim
