#include "reports/files/trace_writer.hpp"

#include <fmt/format.h>

#include <bit>

#include "bus/frame_text.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {

TraceFiles trace_files_in(const std::string& relative_folder) {
  return {.can_log = relative_folder + "/can.log", .signals = relative_folder + "/signals.csv"};
}

void TraceWriter::on_columns(std::span<const std::string_view> names) {
  signals_.text() += fmt::format("time_s,{}\n", fmt::join(names, ","));
  cells_.resize(names.size());
}

void TraceWriter::on_row(bus::Time time, std::span<const double> values) {
  std::string& text = signals_.text();
  append_cell_number(text, bus::to_seconds(time));
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    Cell& cell = cells_[column];
    if (const auto bits = std::bit_cast<std::uint64_t>(values[column]); bits != cell.bits) {
      cell.bits = bits;
      cell.text.assign(1, ',');
      append_cell_number(cell.text, values[column]);
    }
    text += cell.text;
  }
  text += '\n';
  signals_.flush_if_full();
}

void TraceWriter::on_frame(const bus::TimedFrame& timed) {
  bus::append_candump_line(can_log_.text(), timed);
  can_log_.flush_if_full();
}

void TraceWriter::commit() {
  can_log_.commit();
  signals_.commit();
}

}  // namespace steertwin::reports
