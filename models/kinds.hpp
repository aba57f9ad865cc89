#pragma once

#include <span>

#include "sim/study/model.hpp"

namespace relsim {

/// Every value that a scenario's `model` may have.
std::span<const ModelKind> model_kinds();

}  // namespace relsim
