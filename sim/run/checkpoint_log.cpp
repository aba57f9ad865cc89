#include "sim/run/checkpoint_log.hpp"

#include "sim/store/store.hpp"

namespace relsim {
namespace {

bool has_shape_of(const Experiment& experiment, const Plan& plan, const RunningTotals& totals) {
  return totals.blocks <= plan.block_limit() &&
         totals.tally.histograms.size() == experiment.histograms &&
         totals.tally.sections[0].sums.columns.size() == experiment.tallied_columns();
}

bool reproduces(const Experiment& experiment, const Plan& plan, const Snapshot& snapshot,
                const Deadline& deadline) {
  const std::unique_ptr<Replication> replication = experiment.make_replication();
  return digest_of(plan.run(0, *replication, deadline)) == snapshot.first_block &&
         digest_of(plan.run(snapshot.totals.blocks - 1, *replication, deadline)) ==
             snapshot.last_block;
}

}  // namespace

void CheckpointLog::keep_in(ExecutionContext& context, const Digest& key,
                            const RunSettings& settings) {
  context_ = &context;
  key_ = key;
  settings_ = settings;
}

void CheckpointLog::inspect(const std::function<void(const RunningTotals&)>& look) const {
  const std::scoped_lock lock(mutex_);
  look(totals_);
}

void CheckpointLog::add(ReplicationBlock&& block, const Plan& plan) {
  const std::scoped_lock lock(mutex_);
  if (totals_.blocks == plan.provisional_blocks()) totals_.tally.forget();
  for (const Sample& sample : block.samples) totals_.tally.add(sample);
  totals_.replications += block.replications;
  totals_.events += block.events;
  ++totals_.blocks;
  invites_stopping_test_ = false;
  if (context_ == nullptr) return;
  if (totals_.blocks == 1) first_block_ = digest_of(block);
  newest_ = std::move(block);
}

bool CheckpointLog::follow(const Experiment& experiment, const Plan& plan,
                           const Deadline& deadline) {
  if (context_ == nullptr) return false;
  Store& store = *context_->store;
  const std::shared_ptr<const Record> record = store.find(key_of_next_snapshot());
  if (!record || record->kind != Record::Kind::snapshot) return false;
  Snapshot snapshot = read_snapshot(record->value);
  if (snapshot.totals.blocks <= totals_.blocks) return false;
  const bool is_foreign = record->build != this_build();
  if (!has_shape_of(experiment, plan, snapshot.totals) ||
      (is_foreign && !reproduces(experiment, plan, snapshot, deadline))) {
    context_->refused_stored_work = true;
    return false;
  }
  if (is_foreign) store.put(key_of_next_snapshot(), Record::Kind::snapshot, record->value);

  totals_ = std::move(snapshot.totals);
  first_block_ = snapshot.first_block;
  last_block_ = snapshot.last_block;
  newest_.reset();
  // A run that asks for less must not work on to the next usual stop, which may be hours away.
  invites_stopping_test_ = snapshot.is_stop || settings_.precision > snapshot.precision ||
                           settings_.confidence < snapshot.confidence;
  if (snapshot.is_stop) {
    ++snapshots_passed_;
    blocks_at_last_stop_ = totals_.blocks;
  }
  return true;
}

void CheckpointLog::keep(bool is_stop) {
  const std::scoped_lock lock(mutex_);
  const bool is_news = is_stop ? totals_.blocks > blocks_at_last_stop_ : newest_.has_value();
  if (context_ == nullptr || !is_news) return;
  if (newest_) last_block_ = digest_of(*newest_);
  newest_.reset();
  context_->store->put(key_of_next_snapshot(), Record::Kind::snapshot,
                       to_bytes(Snapshot{totals_, is_stop, settings_.precision,
                                         settings_.confidence, first_block_, last_block_}));
  if (!is_stop) return;
  ++snapshots_passed_;
  blocks_at_last_stop_ = totals_.blocks;
}

}  // namespace relsim
