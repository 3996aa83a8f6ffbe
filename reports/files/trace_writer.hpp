#pragma once

#include "reports/files/cell_text.hpp"
#include "reports/files/output_folder.hpp"
#include "reports/run_report.hpp"
#include "sim/run/trace_sink.hpp"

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
  /// Most signals stay the same from one row to the next, and formatting is the cost of a trace.
  struct Cell {
    std::uint64_t bits = 0;
    CellText text{0.0};
  };

  OutputFolder::File can_log_;
  OutputFolder::File signals_;
  std::vector<Cell> cells_;
  std::vector<char> line_;
};

}  // namespace steertwin::reports
