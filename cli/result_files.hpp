#pragma once

#include <array>
#include <filesystem>
#include <string>

/// The names of the results in a folder that `--out` filled.
namespace relsim::cli::result_files {

inline constexpr const char* summary = "summary.txt";
inline constexpr const char* json = "result.json";
inline constexpr const char* csv = "result.csv";
inline constexpr const char* page = "report.html";

/// The JSON result comes last, so that once it is copied all are.
inline constexpr std::array all{summary, csv, page, json};

/// The JSON result that an operand stands for: the file itself, or the one in that folder.
inline std::string json_at(const std::filesystem::path& operand) {
  std::error_code ignored;
  return is_directory(operand, ignored) ? operand / json : operand;
}

}  // namespace relsim::cli::result_files
