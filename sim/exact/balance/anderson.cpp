#include "sim/exact/balance/anderson.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace relsim {
namespace {

constexpr std::size_t remembered = 12;

double dot(const Anderson::Vector& a, const Anderson::Vector& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

void subtract(Anderson::Vector& from, double factor, const Anderson::Vector& other) {
  for (std::size_t index = 0; index < from.size(); ++index) from[index] -= factor * other[index];
}

}  // namespace

Anderson::Vector Anderson::next(const Vector& x, Vector image) {
  Direction latest{image, std::move(image)};
  subtract(latest.change, 1, x);
  if (!last_.image.empty()) learn(latest);
  last_ = latest;
  reduce(latest);
  return std::move(latest.image);
}

void Anderson::reduce(Direction& direction) const {
  for (const Direction& known : directions_) {
    const double share = dot(known.change, direction.change);
    subtract(direction.change, share, known.change);
    subtract(direction.image, share, known.image);
  }
}

void Anderson::learn(const Direction& latest) {
  Direction fresh = std::move(last_);
  subtract(fresh.change, 1, latest.change);
  subtract(fresh.image, 1, latest.image);
  if (directions_.size() == remembered) directions_.pop_front();
  reduce(fresh);
  const double length = std::sqrt(dot(fresh.change, fresh.change));
  if (length == 0) return;
  for (double& entry : fresh.change) entry /= length;
  for (double& entry : fresh.image) entry /= length;
  directions_.push_back(std::move(fresh));
}

}  // namespace relsim
