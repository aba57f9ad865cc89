#include <cmath>

#include "sim/input/life_records.hpp"
#include "sim/input/text_file.hpp"
#include "tests/fuzz/attempt.hpp"

namespace relsim::fuzz {
namespace {

void check_records(const std::vector<LifeRecord>& records, const csv::ColumnReadings& columns) {
  for (const auto& [from, to, count, entry] : records) {
    require(std::isfinite(from) && 0 <= entry && entry <= from && from <= to && count >= 0,
            "a life record is impossible");
  }
  require(!columns.empty(), "no column is reported");
  require(convert_text(csv::note_on("", columns), "UTF-8", "UTF-8").complete,
          "the note is no text");
}

/// A first line such as `@2=time (d)` says what a column is.
csv::Source source_of(std::string text) {
  csv::Choices choices;
  const std::size_t sign = text.find('='), end = text.find('\n');
  if (text.starts_with('@') && sign < end && end != std::string::npos) {
    choices.columns.push_back(
        {text.substr(1, sign - 1), text.substr(sign + 1, end - sign - 1), Place::of("fuzz.yaml")});
    text.erase(0, end + 1);
  }
  return {std::move(text), "fuzz.csv", {}, choices};
}

void read_as_life_data(const std::string& bytes) {
  const csv::Source source = source_of(decode_text(bytes, "fuzz.csv"));
  const bool has_dates = source.text.find("nstall") != std::string::npos;
  if (bytes.size() % 2 == 0) {
    try {
      const LifeRecords read =
          read_life_records(source, has_dates ? std::optional(1.8e9) : std::nullopt);
      check_records(read.records, read.columns);
    } catch (const InputError& error) {
      if (!std::string_view(error.what()).starts_with("--as-of")) throw;
    }
  } else {
    const FailureHistory history = read_failure_history(source);
    check_records(history.records, history.columns);
  }
}

}  // namespace
}  // namespace relsim::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  relsim::fuzz::attempt([&] { relsim::fuzz::read_as_life_data({data, size}); });
  return 0;
}
