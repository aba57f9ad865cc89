#pragma once

#include "models/queue/explain/probe.hpp"

namespace relsim::queue {

Explanation explain(const Spec& spec, const ModelVariant& variant, const ExplainRequest& request,
                    const Deadline& deadline);

}  // namespace relsim::queue
