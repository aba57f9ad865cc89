#include "sim/cluster/remote_job.hpp"

#include <stdexcept>

namespace relsim {

std::shared_ptr<const Scenario> LatestScenario::of(const Job::Source& source) {
  const std::scoped_lock lock(mutex_);
  if (!scenario_ || source != source_) {
    const auto scenario = std::make_shared<Scenario>(source.text, source.file, kinds_);
    scenario->work_in(context_, source.name);
    scenario_ = scenario;
    source_ = source;
  }
  return scenario_;
}

void RemoteJob::make(const Deadline& deadline) {
  const Job job = from_bytes<Job>(job_);
  simulator_.reset();
  scenario_ = scenarios_->of(job.source);
  design_ = job.recipe.design(*scenario_);
  if (simulation_key(design_) != job.key) {
    throw std::runtime_error("it reads other data for " + job.source.file + " than rank 0 does");
  }
  for (const auto& [key, value] : job.findings) findings_.put(key, Record::Kind::memo, value);
  context_.store = &findings_;
  simulator_.emplace(design_.model->simulation(), design_.settings, JobContext{&context_, job.key});
  blocks_.emplace(simulator_->blocks_for(job.measure, deadline));
}

ReplicationBlock RemoteJob::compute(std::uint64_t index) {
  const Deadline deadline = Deadline().or_when(is_dropped_);
  std::unique_lock lock(mutex_);
  deadline.check();
  if (!blocks_) make(deadline);
  std::unique_ptr<Replication> replication;
  if (!idle_.empty()) {
    replication = std::move(idle_.back());
    idle_.pop_back();
  }
  lock.unlock();

  if (!replication) replication = blocks_->experiment.make_replication();
  ReplicationBlock block = blocks_->plan.run(index, *replication, deadline);
  lock.lock();
  idle_.push_back(std::move(replication));
  return block;
}

}  // namespace relsim
