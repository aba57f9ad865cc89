#include "sim/study/model.hpp"

#include "sim/study/explanation.hpp"

namespace relsim {

Explanation Model::explain(const ExplainRequest& /*request*/, const Deadline& /*deadline*/) const {
  return {.notes = {"Paths, cuts, importance and state graphs are shown for `model: system` and "
                    "`model: markov`, not for this model.",
                    "`relsim solve` names the method behind each of its exact values."}};
}

}  // namespace relsim
