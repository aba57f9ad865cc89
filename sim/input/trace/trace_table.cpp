#include "sim/input/trace/trace_table.hpp"

#include <algorithm>
#include <utility>

namespace relsim {
namespace {

using TraceColumn = csv::Table::Column;

/// Wireshark and tshark write seconds, and do not say so.
bool is_packet_capture(const csv::Table& table) {
  const auto has = [&](std::string_view heading) {
    return std::ranges::count(table.columns(), heading, &TraceColumn::heading) > 0;
  };
  return (has("Time") && has("Length") && (has("Protocol") || has("No."))) ||
         table["time"].heading.starts_with("frame.time");
}

void judge_other_columns(csv::Table& table) {
  static const csv::WordList of_packets =
      "no source src destination dst protocol proto info port srcport dstport";
  for (const TraceColumn& column : table.columns()) {
    if (column.name.empty() && !column.is_chosen && is_packet_capture(table) &&
        of_packets.has_any(column.parsed.words)) {
      table.assign(column, "", "");
    }
  }
  table.refuse_doubtful_columns(
      {.headings = "size length len bytes bits count qty quantity packets items batch weight gap "
                   "delta duration service priority class factor multiplier scale repeat*",
       .decisive = "date day direction",
       .two_states = true,
       .numbers = false});
}

}  // namespace

std::unique_ptr<csv::Table> trace_table(csv::Source source, bool is_head) {
  using Content = csv::Wanted::Content;
  static const std::vector<csv::Wanted> wanted{
      {"time",
       Content::time,
       {"t", "timestamp", "arrival", "datetime", "date", "frame.time_relative", "frame.time_epoch"},
       "time arrival* timestamp время час",
       "frame relative epoch of",
       true},
      {"size",
       Content::bytes,
       {"length", "len", "bytes", "frame.len"},
       "size length len размер розмір длина довжина",
       "frame packet item message",
       true}};
  auto table = std::make_unique<csv::Table>(std::move(source), wanted);
  const TraceColumn& time = (*table)["time"];
  if (time.cells.kind == csv::Cells::Kind::dates) {
    table->assign(time, "time", "from the first date");
  } else if (!time.unit && !time.is_chosen && is_packet_capture(*table)) {
    table->set_unit(time, {"s"});
  }
  if (is_head) judge_other_columns(*table);
  return table;
}

}  // namespace relsim
