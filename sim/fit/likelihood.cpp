#include "sim/fit/likelihood.hpp"

#include <algorithm>
#include <span>

namespace relsim::fit {
namespace {

using Node = Likelihood::Node;

struct Moments {
  double weight = 0, mean = 0, variance = 0, third = 0;
};

Moments moments_of(std::span<const Node> nodes) {
  Moments moments;
  for (const Node& node : nodes) {
    moments.weight += node.weight;
    moments.mean += node.weight * node.position;
  }
  moments.mean /= moments.weight;
  for (const Node& node : nodes) {
    const double offset = node.position - moments.mean;
    moments.variance += node.weight * offset * offset / moments.weight;
    moments.third += node.weight * offset * offset * offset / moments.weight;
  }
  return moments;
}

/// Gauss's two-point rule for these nodes: it sums any cubic exactly.
void add_gauss_rule(std::span<const Node> nodes, std::vector<Node>& rule) {
  const Moments moments = moments_of(nodes);
  if (moments.variance == 0) {
    rule.push_back({moments.mean, moments.weight});
    return;
  }
  const double lean = moments.third / (2 * moments.variance);
  const double reach = std::sqrt(lean * lean + moments.variance);
  rule.push_back({moments.mean + lean - reach, moments.weight * (reach + lean) / (2 * reach)});
  rule.push_back({moments.mean + lean + reach, moments.weight * (reach - lean) / (2 * reach)});
}

/// Few nodes that give a smooth function the same sum, to about nine digits. Each run of nodes is
/// short both in number and in length.
std::vector<Node> condensed(std::vector<Node> nodes) {
  constexpr std::size_t runs = 400;
  if (nodes.size() <= 4 * runs) return nodes;
  const double longest = (nodes.back().position - nodes.front().position) / runs;
  std::vector<Node> rule;
  for (std::size_t first = 0, end = 0; first < nodes.size(); first = end) {
    while (end < nodes.size() && end - first < nodes.size() / runs &&
           nodes[end].position - nodes[first].position <= longest) {
      ++end;
    }
    add_gauss_rule(std::span(nodes).subspan(first, end - first), rule);
  }
  return rule;
}

}  // namespace

Likelihood::Likelihood(const Sample& sample, Form::Kind kind)
    : kind_(kind), least_log_chance_to_enter_(-1e4 * sample.units()) {
  const auto position = [kind](double time) { return Form::position(kind, time); };
  std::vector<Node> middles;
  for (const LifeRecord& record : sample.records()) {
    if (record.count == 0 || (record.is_censored() && record.from == 0)) continue;
    const Node node{position(middle_of(record)), record.count};
    if (record.is_censored()) {
      survivors_.push_back(node);
    } else if (record.to == 0 && Form::is_logarithmic(kind)) {
      failures_at_zero_ += record.count;
    } else if (record.is_exact()) {
      failures_.push_back(node);
      if (Form::is_logarithmic(kind)) per_time_ -= node.weight * node.position;
    } else {
      groups_.push_back({position(record.from), position(record.to), record.count});
      middles.push_back(node);
    }
  }
  for (const auto& [age, count] : sample.entries()) entries_.push_back({position(age), count});
  if (!middles.empty()) middles.insert(middles.end(), failures_.begin(), failures_.end());
  const Moments failed = moments_of(middles.empty() ? failures_ : middles);
  const double beyond = position(end_of(sample.records().back())) - failed.mean;
  first_guess_ = {failed.mean, std::log(std::max(std::sqrt(failed.variance), beyond / 3))};
  if (!std::isfinite(first_guess_.log_spread))
    first_guess_.log_spread = Form::is_logarithmic(kind) ? 0 : std::log(failed.mean);
  entries_ = condensed(std::move(entries_));
  failures_ = condensed(std::move(failures_));
  survivors_ = condensed(std::move(survivors_));
}

double Likelihood::operator()(Point point) const {
  // A little below zero is allowed, so that slopes can be taken at zero itself.
  if (kind_ == Form::Kind::normal && point.location < -std::exp(point.log_spread) / 100)
    return -INFINITY;
  // Of these laws only the exponential can give a failure at time 0, which has no logarithm.
  return of(Form(kind_, point)) - failures_at_zero_ * point.location;
}

}  // namespace relsim::fit
