#include "sim/random/variates.hpp"

#include <algorithm>
#include <bit>

namespace relsim {
namespace {

constexpr std::size_t largest_batch = 128;
/// For all the purposes of a model together: 128 kB.
constexpr std::size_t values_in_cache = 16384;

std::size_t large_batch_for(std::size_t purposes) {
  const std::size_t share = std::bit_floor(values_in_cache / std::max<std::size_t>(purposes, 1));
  return share > simd::greatest_width ? std::min(share, largest_batch) : 0;
}

/// Laws that are drawn one value at a time gain nothing by a wide first batch.
simd::InstructionSet set_for(const Law& law) {
  const auto* discrete = std::get_if<Law::Discrete>(&law.family());
  const bool one_by_one = std::holds_alternative<Law::Mixture>(law.family()) ||
                          std::holds_alternative<Law::Beta>(law.family()) ||
                          std::holds_alternative<Law::Counted>(law.family()) ||
                          (discrete != nullptr && discrete->values.size() > 1);
  return one_by_one ? simd::InstructionSet::portable : simd::in_use();
}

}  // namespace

Variates::Variates(const Law& law, std::size_t purposes)
    : set_(set_for(law)),
      large_batch_(large_batch_for(purposes)),
      law_(&law),
      sampler_(batch_sampler(law)) {
  const auto* mixture = std::get_if<Law::Mixture>(&law.family());
  if (mixture == nullptr) return;
  for (const Law& component : mixture->laws) {
    components_.emplace_back(component, purposes * mixture->laws.size());
  }
  restart_unbatched(StreamAddress(0));
}

inline std::size_t Variates::attempt(std::span<double> values) {
  return sampler_ != nullptr ? sampler_(*law_, set_, words_, values) : draw_unbatched(values);
}

void Variates::let_force(std::optional<Tail> tail, Choices& choices) {
  if (!tail) return;
  components_ = {*this};
  tail_ = std::make_shared<const Tail>(std::move(*tail));
  choices_ = &choices;
  sampler_ = nullptr;
  restart(StreamAddress(0));
}

double Variates::draw_forcibly() {
  if (!choices_->is_biased()) {
    const double value = unforced().next();
    if (tail_->holds(value)) choices_->note_rare();
    return value;
  }
  if (const auto stratum = choices_->rare_alternative(tail_->chances(), tail_->shares())) {
    return tail_->value_in(*stratum, choices_->uniform());
  }
  double value = unforced().next();
  while (tail_->holds(value)) value = unforced().next();
  return value;
}

void Variates::refill() {
  if (tail_) {
    *ready() = draw_forcibly();
    next_ = 0;
    end_ = 1;
    return;
  }
  const std::size_t room = std::max(large_batch_.size(), small_batch_.size());
  const std::size_t grown = simd::width_of(set_) << refills_;
  const std::size_t size = starts_singly_ ? 1 : std::min(grown, room);
  starts_singly_ = false;
  if (grown < largest_batch) ++refills_;
  next_ = 0;
  do {
    end_ = static_cast<std::uint8_t>(attempt({ready(), size}));
  } while (end_ == 0);
}

void Variates::fill(std::span<double> values) {
  while (!values.empty()) {
    const std::size_t in_whole_registers = values.size() - values.size() % simd::greatest_width;
    if (next_ == end_ && in_whole_registers > 0 && !tail_) {
      values = values.subspan(attempt(values.first(in_whole_registers)));
    } else {
      values.front() = next();
      values = values.subspan(1);
    }
  }
}

void Variates::restart_unbatched(StreamAddress address) {
  if (address.sampler() == Sampler::boost && !tail_) {
    boost_.emplace(words_);
    sampler_ = nullptr;
    return;
  }
  if (boost_ && !tail_) sampler_ = batch_sampler(*law_);
  boost_.reset();
  for (std::size_t i = 0; i < components_.size(); ++i) components_[i].restart(address / i);
}

std::size_t Variates::draw_unbatched(std::span<double> values) {
  if (!boost_) return draw_from_components(values);
  boost_->fill(*law_, values);
  return values.size();
}

std::size_t Variates::draw_from_components(std::span<double> values) {
  const std::vector<double>& weights = std::get<Law::Mixture>(law_->family()).weights;
  for (double& value : values) {
    double rest = uniform_from(words_.word(0));
    words_ = words_.skip(1);
    std::size_t pick = 0;
    for (std::size_t i = 0; i + 1 < weights.size(); ++i) {
      rest -= weights[i];
      pick += rest >= 0 ? 1 : 0;
    }
    value = components_[pick].next();
  }
  return values.size();
}

}  // namespace relsim
