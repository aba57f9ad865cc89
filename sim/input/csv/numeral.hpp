#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace relsim::csv {

/// A number as a cell spells it: `12.5`, `12,5`, `1 234,5`, `1,234.5`, `2E-06`, `30 d`.
struct Numeral {
  double value = 0;    ///< If it is doubtful, with the mark taken as the decimal one.
  std::string suffix;  ///< What follows it, which should be a unit.
  char decimal_mark = 0;
  char group_mark = 0;
  /// As in `1,234`: the one mark may as well set off the thousands.
  bool doubtful = false;
  /// Half a unit of the last digit over the value: how far rounding may have moved it.
  double rounding = 0;
  /// The same if the zeros that end a whole number are only there to fill it up.
  double widest_rounding = 0;

  /// Returns nothing unless the text starts with a well-formed, finite number.
  static std::optional<Numeral> of(std::string_view cell);
};

/// The cell without the sign or code of a currency at either end.
std::string_view without_currency(std::string_view cell);

/// What the numerals of a file show about its use of points and commas.
class Marks {
 public:
  void observe(const Numeral& numeral);
  /// A price shows its decimal mark beyond doubt, and so the other mark as that of thousands.
  void observe_price(const Numeral& numeral);
  /// What a doubtful numeral means, if the others settle that.
  [[nodiscard]] std::optional<double> settle(const Numeral& numeral) const;
  [[nodiscard]] bool show_nothing() const { return decimal_.empty() && grouping_.empty(); }

 private:
  std::string decimal_, grouping_;
};

}  // namespace relsim::csv
