#pragma once

#include "sim/random/law.hpp"
#include "sim/random/stream.hpp"

namespace relsim {

/// The draws from one law for one purpose, such as the lives of one part. Giving each purpose a
/// stream of its own keeps the random numbers of two similar designs in step.
class Variates {
 public:
  /// The law must outlive this.
  explicit Variates(const Law& law);

  void restart(StreamAddress address) { stream_ = Stream(address); }

  double next() { return draw_(*law_, stream_); }

  [[nodiscard]] const Law& law() const { return *law_; }

 private:
  double (*draw_)(const Law&, Stream&);
  const Law* law_;
  Stream stream_;
};

}  // namespace relsim
