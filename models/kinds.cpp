#include "models/kinds.hpp"

#include "models/markov/model.hpp"

namespace relsim {

std::span<const ModelKind> model_kinds() {
  static const std::vector<ModelKind> kinds{
      markov::model_kind(),
  };
  return kinds;
}

}  // namespace relsim
