#pragma once

#include "sim/study/model.hpp"

namespace relsim::system {

/// `model: system`.
ModelKind model_kind();

}  // namespace relsim::system
