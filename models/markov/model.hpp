#pragma once

#include "sim/study/model.hpp"

namespace relsim::markov {

/// `model: markov`: a graph of states with rates, or with the probabilities of a step.
ModelKind model_kind();

}  // namespace relsim::markov
