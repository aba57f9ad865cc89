#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "sim/diagnosis/diagnose.hpp"
#include "sim/diagnosis/signature.hpp"

namespace relsim::cli {

struct DiagnosisReport {
  std::string file;
  diagnosis::FaultTable table;
  diagnosis::Diagnosis diagnosis;
  std::size_t max_printed = 0;  ///< The text lists at most this many tests of each kind.
  std::size_t at_once = 1;
  bool assumes_no_masking = false;
  bool is_known_faulty = false;
  std::optional<diagnosis::SignatureAnalysis> signatures;
};

std::string diagnosis_text(const DiagnosisReport& report, bool colour);
std::string diagnosis_json(const DiagnosisReport& report);

}  // namespace relsim::cli
