#include "cli/report/numbers.hpp"

#include <catch2/catch.hpp>

#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

std::string shown(double value, double half_width, MeasureKind kind = MeasureKind::number) {
  return estimate_text(kind, {value, value - half_width, value + half_width});
}

TEST_CASE("An estimate shows the digits that its interval supports", "[numbers]") {
  CHECK(shown(0.983612345, 0.00016) == "0.98361 ± 0.00016");
  CHECK(shown(86012.3, 812) == "86010 ± 810");
  CHECK(shown(1.23456e-9, 2.1e-11) == "(1.235 ± 0.021)e-9");
  CHECK(shown(0.99999987, 1.2e-8, MeasureKind::probability) == "0.999999870 ± 0.000000012");
  CHECK(shown(4928, 0) == "4928");
  CHECK(estimate_text(MeasureKind::probability, {0, 0, 0.0037}) == "0 (0 to 0.0037)");
}

TEST_CASE("A probability near 1 shows its complement's digits", "[numbers]") {
  CHECK(value_text(MeasureKind::probability, {0.99999987}) == "0.99999987");
  CHECK(value_text(MeasureKind::probability, {1, "", 2.4e-36}) == "1 - 2.4e-36");
  CHECK(value_text(MeasureKind::probability, {1.0 / 65}) == "0.01538462");
  CHECK(byte_size(11200) == "10.9 KiB");
  CHECK(grouped(8123456) == "8,123,456");
}

TEST_CASE("A table aligns any script, drops empty columns and disarms escapes", "[numbers]") {
  Table table({"name", "unused", "value"});
  table.add_row({{"насос"}, {}, {"1"}});
  table.add_row({{"泵"}, {}, {"\x1b[2J"}});
  CHECK(table.text(false) == "  name   value\n  насос  1\n  泵      [2J\n");
}

}  // namespace
}  // namespace relsim::cli
