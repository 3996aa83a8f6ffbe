#include "reports/files/trace_writer.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>

#include "bus/frame_text.hpp"

namespace steertwin::reports {
namespace {

/// To a millionth, which is finer than any signal, with no exponent and no trailing zeros.
void append_number(std::string& text, double value) {
  constexpr double kResolution = 1e6;
  // Adding zero turns -0 into 0.
  const double rounded = std::round(value * kResolution) / kResolution + 0.0;
  std::array<char, 64> digits{};
  const auto [end, error] =
      std::to_chars(digits.begin(), digits.end(), rounded, std::chars_format::fixed);
  text.append(digits.begin(), error == std::errc{} ? end : digits.begin());
}

}  // namespace

TraceFiles trace_files_in(const std::string& relative_folder) {
  return {.can_log = relative_folder + "/can.log", .signals = relative_folder + "/signals.csv"};
}

void TraceWriter::on_columns(std::span<const std::string_view> names) {
  signals_.text() += fmt::format("time_s,{}\n", fmt::join(names, ","));
  cells_.resize(names.size());
}

void TraceWriter::on_row(bus::Time time, std::span<const double> values) {
  std::string& text = signals_.text();
  append_number(text, bus::to_seconds(time));
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    Cell& cell = cells_[column];
    if (const auto bits = std::bit_cast<std::uint64_t>(values[column]); bits != cell.bits) {
      cell.bits = bits;
      cell.text = ",";
      if (!std::isnan(values[column])) {
        append_number(cell.text, values[column]);
      }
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
