#pragma once

#include <string>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/diagnosis/fault_table.hpp"

namespace relsim::diagnosis {

using NameList = std::vector<std::string>;

/// The sets of checks that do a job, and from which no check can be spared.
struct Tests {
  std::vector<NameList> listed;  ///< The smallest first.
  std::string count;             ///< This counts them all, in decimal digits.
  /// If not empty, why they could not all be found. Then one is listed, maybe not the smallest.
  std::string unfinished;
};

/// What each outcome of the smallest locating test means.
struct Dictionary {
  struct Entry {
    std::vector<std::string> readings;  ///< One for each check.
    bool may_be_sound = false;
    NameList faults;
  };

  NameList checks;
  std::vector<Entry> entries;
};

struct Diagnosis {
  NameList undetectable;
  std::vector<NameList> indistinguishable;  ///< Detectable faults that look alike to every check.
  Tests detecting;  ///< They tell the sound state from each detectable fault.
  Tests locating;   ///< They tell apart all states that can be told apart.
  Dictionary dictionary;
};

/// A unit that `is_known_faulty` need not be told from a sound one, and needs no detecting test.
Diagnosis diagnose(const FaultTable& table, std::size_t max_listed, const Deadline& deadline,
                   bool is_known_faulty = false);

}  // namespace relsim::diagnosis
