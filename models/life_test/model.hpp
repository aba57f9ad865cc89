#pragma once

#include "sim/study/model.hpp"

namespace relsim::life_test {

/// `model: life_test`: units put on test together, with or without replacement.
ModelKind model_kind();

}  // namespace relsim::life_test
