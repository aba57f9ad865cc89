#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

namespace relsim {
struct Illustrations;
}

namespace relsim::cli {

/// The `illustrations` of a scenario in the result.
nlohmann::ordered_json illustrations_json(const Illustrations& illustrations,
                                          const std::string& time_unit);

}  // namespace relsim::cli
