#include "models/kinds.hpp"

namespace relsim {

std::span<const ModelKind> model_kinds() {
  static const std::vector<ModelKind> kinds{};
  return kinds;
}

}  // namespace relsim
