#pragma once

#include <cstddef>
#include <string>

#include "sim/diagnosis/diagnose.hpp"

namespace relsim::cli {

struct DiagnosisReport {
  std::string file;
  diagnosis::FaultTable table;
  diagnosis::Diagnosis diagnosis;
  std::size_t max_printed = 0;  ///< The text lists at most this many tests of each kind.
};

std::string diagnosis_text(const DiagnosisReport& report, bool colour);
std::string diagnosis_json(const DiagnosisReport& report);

}  // namespace relsim::cli
