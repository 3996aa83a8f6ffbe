#include "reports/files/trace_writer.hpp"

#include <fmt/format.h>

#include <bit>

#include "bus/frame_text.hpp"

namespace steertwin::reports {

TraceFiles trace_files_in(const std::string& relative_folder) {
  return {.can_log = relative_folder + "/can.log", .signals = relative_folder + "/signals.csv"};
}

void TraceWriter::on_columns(std::span<const std::string_view> names) {
  signals_.text() += fmt::format("time_s,{}\n", fmt::join(names, ","));
  bits_.resize(names.size());
  cells_.resize(names.size(), CellText{0.0});
  line_.resize((names.size() + 1) * (CellText::kRoom + 1));
}

void TraceWriter::on_row(bus::Time time, std::span<const double> values) {
  time_cell_.set(bus::to_seconds(time));
  // All are formatted before any is copied, as a load stalls on bytes that were just stored singly.
  for (std::size_t column = 0; column < values.size(); ++column) {
    const auto bits = std::bit_cast<std::uint64_t>(values[column]);
    if (bits_[column] != bits) {
      bits_[column] = bits;
      cells_[column].set(values[column]);
    }
  }
  char* end = time_cell_.copy_to(line_.data());
  for (const CellText& cell : cells_) {
    *end = ',';
    end = cell.copy_to(end + 1);
  }
  *end = '\n';
  signals_.text().append(line_.data(), static_cast<std::size_t>(end + 1 - line_.data()));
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
