#pragma once

#include "sim/study/model.hpp"

namespace relsim::queue {

/// `model: queue`.
ModelKind model_kind();

}  // namespace relsim::queue
