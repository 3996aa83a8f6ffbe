#pragma once

#include "reports/files/cell_text.hpp"
#include "reports/files/output_folder.hpp"
#include "reports/run_report.hpp"
#include "sim/trace/trace_sink.hpp"

namespace steertwin::reports {

[[nodiscard]] TraceFiles trace_files_in(const std::string& relative_folder);

/// Streams a run to can.log and signals.csv.
class TraceWriter final : public sim::TraceSink {
 public:
  TraceWriter(OutputFolder& folder, const TraceFiles& files)
      : can_log_{folder, files.can_log}, signals_{folder, files.signals} {}

  void on_columns(std::span<const std::string_view> names) override;
  void on_row(bus::Time time, std::span<const double> values) override;
  void on_frame(const bus::TimedFrame& timed) override;

  void commit();

 private:
  OutputFolder::File can_log_;
  OutputFolder::File signals_;
  CellText time_cell_;
  /// Most signals stay the same from one row to the next, and formatting is the cost of a trace.
  std::vector<CellText> cells_;
  /// Of the numbers in `cells_`.
  std::vector<std::uint64_t> bits_;
  std::vector<char> line_;
};

}  // namespace steertwin::reports
