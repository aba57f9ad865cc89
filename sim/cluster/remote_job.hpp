#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "sim/simulator/simulator.hpp"
#include "sim/study/origin.hpp"

namespace relsim {

/// The scenario of the latest job. The next most likely has the same, and its data are read once.
class LatestScenario {
 public:
  explicit LatestScenario(std::span<const ModelKind> kinds) : kinds_(kinds) {}

  std::shared_ptr<const Scenario> of(const Job::Source& source);

 private:
  std::span<const ModelKind> kinds_;
  ExecutionContext context_;
  std::mutex mutex_;
  Job::Source source_;
  std::shared_ptr<const Scenario> scenario_;
};

/// An experiment of the coordinator's, made anew on this rank by the first thread that needs it.
class RemoteJob {
 public:
  RemoteJob(std::string job, LatestScenario& scenarios)
      : job_(std::move(job)), scenarios_(&scenarios) {}

  /// It throws OutOfTime once the job is dropped.
  ReplicationBlock compute(std::uint64_t index);
  void drop() { is_dropped_ = true; }

 private:
  void make(const Deadline& deadline);

  std::string job_;
  LatestScenario* scenarios_;
  std::atomic<bool> is_dropped_ = false;

  std::mutex mutex_;
  Store findings_;
  ExecutionContext context_;
  std::shared_ptr<const Scenario> scenario_;
  Design design_;
  std::optional<Simulator> simulator_;
  std::optional<Simulator::Blocks> blocks_;
  std::vector<std::unique_ptr<Replication>> idle_;
};

}  // namespace relsim
