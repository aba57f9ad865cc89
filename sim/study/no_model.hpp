#pragma once

#include "sim/study/model.hpp"

namespace relsim {

/// The kind of a file that holds only parameters and derived measures.
const ModelKind& no_model_kind();

}  // namespace relsim
