#include "sim/input/trace/trace_rows.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <utility>

#include <fmt/core.h>

#include "sim/input/text_file.hpp"
#include "sim/input/trace/plain_rows.hpp"
#include "sim/input/trace/trace_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace relsim {
namespace {

constexpr std::size_t head_bytes = 1 << 16;
constexpr std::size_t piece_bytes = 1 << 20;
constexpr std::size_t max_line_bytes = 1 << 24;
constexpr std::size_t max_trace_rows = 50'000'000;

/// Hands out a text in pieces of whole lines, with plain line ends.
class Pieces {
 public:
  Pieces(std::istream& input, const std::string& file) : input_(input), file_(file) {}

  /// It is empty at the end.
  std::string next(std::size_t bytes) {
    std::string piece = std::exchange(rest_, "");
    std::size_t end = std::string::npos;
    while (end == std::string::npos && input_) {
      if (piece.size() > max_line_bytes) {
        throw InputError(Place::of(file_), "a row is longer than 16 MiB; check the line ends");
      }
      const std::size_t had = piece.size();
      piece.resize(had + bytes);
      input_.read(piece.data() + had, static_cast<std::streamsize>(bytes));
      piece.resize(had + static_cast<std::size_t>(input_.gcount()));
      if (input_) end = end_of_a_row(piece);
    }
    if (input_.bad()) throw InputError(Place::of(file_), "the file cannot be read to its end");
    if (end != std::string::npos) {
      rest_ = piece.substr(end + 1);
      piece.resize(end + 1);
    }
    return with_line_feeds(std::move(piece));
  }

 private:
  /// The last line end that lies in no quoted cell, if the quotes show one.
  static std::size_t end_of_a_row(std::string_view piece) {
    const std::size_t last = piece.rfind('\n');
    if (last == std::string::npos) return last;
    auto quotes = std::count(piece.begin(), piece.begin() + last, '"');
    for (std::size_t at = last; at > 0 && last - at < head_bytes / 2; --at) {
      if (piece[at] == '\n' && quotes % 2 == 0) return at;
      quotes -= piece[at] == '"' ? 1 : 0;
    }
    return last;
  }

  static std::string with_line_feeds(std::string piece) {
    std::size_t kept = std::min(piece.find('\r'), piece.size());
    for (std::size_t at = kept; at < piece.size(); ++at) {
      if (piece[at] == '\r' && piece[at + 1] == '\n') continue;
      piece[kept++] = piece[at] == '\r' ? '\n' : piece[at];
    }
    piece.resize(kept);
    return piece;
  }

  std::istream& input_;
  const std::string& file_;
  std::string rest_;
};

/// The head of the table settles its columns. Each later piece is read by `PlainRows`, or else by a
/// table of the head and that piece, so that all rules and messages are those of any table.
class TraceReader {
 public:
  TraceReader(csv::Source source, const std::string& head) : source_(std::move(source)) {
    source_.text = decode_text(head, source_.file);
    const std::unique_ptr<csv::Table> table = trace_table(source_, true);
    add_rows(*table, 0);
    head_rows_ = table->rows();
    rows_.columns = table->readings();
    std::vector<const csv::Table::Column*> columns{table->find("time")};
    if (const auto* size = table->find("size")) columns.push_back(size);
    plain_ = PlainRows::like(*table, columns);
    XXH3_128bits_reset(&hash_);
    XXH3_128bits_update(&hash_, source_.text.data(), source_.text.size());
  }

  void add(const std::string& piece) {
    XXH3_128bits_update(&hash_, piece.data(), piece.size());
    const std::size_t before = rows_.times.size();
    if (!plain_ || !plain_->read(piece, {&rows_.times, &rows_.sizes}) || !is_sound_from(before)) {
      try {
        add_as_table(piece, before, 0);
      } catch (const InputError&) {
        // Empty lines in place of the earlier pieces give the row its true number.
        add_as_table(piece, before, later_lines_);
      }
    }
    later_lines_ += static_cast<std::size_t>(std::ranges::count(piece, '\n'));
    if (rows_.times.size() <= max_trace_rows) return;
    throw InputError(
        Place::of(source_.file),
        fmt::format("the trace passes the limit of {} rows; split it", max_trace_rows));
  }

  TraceRows finish() {
    const XXH128_hash_t hash = XXH3_128bits_digest(&hash_);
    rows_.digest = {hash.high64, hash.low64};
    return std::move(rows_);
  }

 private:
  [[nodiscard]] bool is_sound_from(std::size_t row) const {
    const auto from = [](const std::vector<double>& numbers, std::size_t index) {
      return numbers.begin() + static_cast<std::ptrdiff_t>(std::min(index, numbers.size()));
    };
    return std::is_sorted(from(rows_.times, row - 1), rows_.times.end()) &&
           std::count(from(rows_.sizes, row), rows_.sizes.end(), 0.0) == 0;
  }

  void add_as_table(const std::string& piece, std::size_t rows_before, std::size_t empty_lines) {
    rows_.times.resize(rows_before);
    rows_.sizes.resize(std::min(rows_.sizes.size(), rows_before));
    csv::Source joined = source_;
    const auto head_lines = static_cast<std::size_t>(std::ranges::count(source_.text, '\n'));
    joined.text += decode_text(std::string(head_lines + empty_lines, '\n') + piece, source_.file)
                       .substr(head_lines);
    add_rows(*trace_table(std::move(joined), false), head_rows_);
  }

  void add_rows(const csv::Table& table, std::size_t first) {
    const csv::Table::Column& time_column = table["time"];
    const csv::Table::Column* const size_column = table.find("size");
    if (first == 0) {
      has_dates_ = time_column.cells.kind == csv::Cells::Kind::dates;
    } else if ((size_column != nullptr) == rows_.sizes.empty()) {
      table.fail(first, time_column, "from here on the columns differ from those above");
    }
    for (std::size_t row = first; row < table.rows(); ++row) {
      const double time =
          has_dates_ ? csv::Unit{"s"}
                           .times(table.date(row, time_column) - table.date(0, time_column),
                                  table.time_unit())
                           .value
                     : table.number(row, time_column);
      // One time in two units may differ by rounding.
      const double last = rows_.times.empty() ? 0 : rows_.times.back();
      if (time < last * (1 - 4e-16)) {
        table.fail(row, time_column, "this is earlier than the row before; sort the rows by time");
      }
      rows_.times.push_back(std::max(time, last));
      if (size_column == nullptr) continue;
      rows_.sizes.push_back(table.number(row, *size_column, Sign::positive));
    }
  }

  XXH3_state_t hash_{};
  csv::Source source_;  ///< Its text is the head.
  std::size_t head_rows_ = 0;
  std::size_t later_lines_ = 0;
  bool has_dates_ = false;
  std::optional<PlainRows> plain_;
  TraceRows rows_;
};

TraceRows read_pieces(std::istream& input, const csv::Source& source) {
  Pieces pieces(input, source.file);
  TraceReader reader(source, pieces.next(head_bytes));
  for (std::string piece; !(piece = pieces.next(piece_bytes)).empty();) reader.add(piece);
  return reader.finish();
}

}  // namespace

TraceRows read_trace_rows(csv::Source source) {
  std::istringstream input(std::exchange(source.text, ""));
  return read_pieces(input, source);
}

TraceRows read_trace_rows(csv::Source source, const Place& named_at) {
  std::error_code has_no_size;
  if (std::filesystem::file_size(source.file, has_no_size) > piece_bytes && !has_no_size &&
      !source.choices.sheet) {
    std::ifstream file(source.file, std::ios::binary);
    std::string head(head_bytes, '\0');
    file.read(head.data(), head_bytes);
    // Workbooks and UTF-16 have zero bytes, and must be decoded as a whole.
    if (file && head.find('\0') == std::string::npos && head.find('\n') != std::string::npos) {
      file.seekg(0);
      return read_pieces(file, source);
    }
  }
  source.text = read_table_file(source.file, named_at, max_data_mebibytes, source.choices.sheet);
  return read_trace_rows(std::move(source));
}

}  // namespace relsim
