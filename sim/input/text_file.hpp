#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "sim/base/error.hpp"

namespace relsim {

/// The limit on a file of data, as opposed to a scenario.
inline constexpr std::size_t max_data_mebibytes = 256;
inline constexpr std::size_t max_scenario_mebibytes = 16;

/// The bytes of a file as UTF-8 with "\n" line ends and no byte-order mark.
std::string decode_text(const std::string& bytes, const std::string& file_name);

/// Reads and decodes a file. If it cannot be read, the error is reported at `named_at`.
std::string read_text_file(const std::filesystem::path& path, const Place& named_at,
                           std::size_t max_mebibytes);

/// The same for a table, which may also be a workbook: then its one sheet, or `sheet`, as CSV.
std::string read_table_file(const std::filesystem::path& path, const Place& named_at,
                            std::size_t max_mebibytes,
                            const std::optional<std::string>& sheet = std::nullopt);

}  // namespace relsim
