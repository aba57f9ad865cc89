#include "sim/run/trail.hpp"

#include "sim/store/store.hpp"

namespace relsim {
namespace {

bool has_shape_of(const Experiment& experiment, const Plan& plan, const Standing& standing) {
  return standing.blocks <= plan.block_limit() &&
         standing.tally.histograms.size() == experiment.histograms &&
         standing.tally.sections[0].sums.columns.size() == experiment.tallied_columns();
}

bool reproduces(const Experiment& experiment, const Plan& plan, const Mark& mark,
                const Deadline& deadline) {
  const std::unique_ptr<Replication> replication = experiment.make_replication();
  return digest_of(plan.run(0, *replication, deadline)) == mark.first_block &&
         digest_of(plan.run(mark.standing.blocks - 1, *replication, deadline)) == mark.last_block;
}

}  // namespace

void Trail::keep_in(Workplace& workplace, const Digest& key, const RunSettings& settings) {
  workplace_ = &workplace;
  key_ = key;
  settings_ = settings;
}

void Trail::inspect(const std::function<void(const Standing&)>& look) const {
  const std::scoped_lock lock(mutex_);
  look(standing_);
}

void Trail::add(Block&& block, const Plan& plan) {
  const std::scoped_lock lock(mutex_);
  if (standing_.blocks == plan.provisional_blocks()) standing_.tally.forget();
  for (const Sample& sample : block.samples) standing_.tally.add(sample);
  standing_.replications += block.replications;
  standing_.events += block.events;
  ++standing_.blocks;
  invites_a_look_ = false;
  if (workplace_ == nullptr) return;
  if (standing_.blocks == 1) first_block_ = digest_of(block);
  newest_ = std::move(block);
}

bool Trail::follow(const Experiment& experiment, const Plan& plan, const Deadline& deadline) {
  if (workplace_ == nullptr) return false;
  Store& store = *workplace_->store;
  const std::shared_ptr<const Record> record = store.find(key_of_next_mark());
  if (!record || record->kind != Record::Kind::mark) return false;
  Mark mark = read_mark(record->value);
  if (mark.standing.blocks <= standing_.blocks) return false;
  const bool is_foreign = record->build != this_build();
  if (!has_shape_of(experiment, plan, mark.standing) ||
      (is_foreign && !reproduces(experiment, plan, mark, deadline))) {
    workplace_->refused_stored_work = true;
    return false;
  }
  if (is_foreign) store.put(key_of_next_mark(), Record::Kind::mark, record->value);

  standing_ = std::move(mark.standing);
  first_block_ = mark.first_block;
  last_block_ = mark.last_block;
  newest_.reset();
  // A run that asks for less must not work on to the next usual stop, which may be hours away.
  invites_a_look_ = mark.is_stop || settings_.precision > mark.precision ||
                    settings_.confidence < mark.confidence;
  if (mark.is_stop) {
    ++marks_passed_;
    blocks_at_last_stop_ = standing_.blocks;
  }
  return true;
}

void Trail::keep(bool is_stop) {
  const std::scoped_lock lock(mutex_);
  const bool is_news = is_stop ? standing_.blocks > blocks_at_last_stop_ : newest_.has_value();
  if (workplace_ == nullptr || !is_news) return;
  if (newest_) last_block_ = digest_of(*newest_);
  newest_.reset();
  workplace_->store->put(key_of_next_mark(), Record::Kind::mark,
                         to_bytes(Mark{standing_, is_stop, settings_.precision,
                                       settings_.confidence, first_block_, last_block_}));
  if (!is_stop) return;
  ++marks_passed_;
  blocks_at_last_stop_ = standing_.blocks;
}

}  // namespace relsim
