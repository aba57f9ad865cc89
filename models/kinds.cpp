#include "models/kinds.hpp"

#include "models/life_test/model.hpp"
#include "models/markov/model.hpp"
#include "models/queue/model.hpp"
#include "models/system/model.hpp"

namespace relsim {

std::span<const ModelKind> model_kinds() {
  static const std::vector<ModelKind> kinds{
      system::model_kind(),
      markov::model_kind(),
      queue::model_kind(),
      life_test::model_kind(),
  };
  return kinds;
}

}  // namespace relsim
