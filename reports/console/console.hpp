#pragma once

#include <chrono>
#include <span>
#include <string>

#include "reports/files/output_folder.hpp"
#include "reports/run_report.hpp"

namespace steertwin::reports {

/// Prints verdicts to standard output. Errors, and on a terminal the progress, go to standard
/// error.
class Console {
 public:
  /// `program` is how the user called us, for commands that can be pasted back.
  /// The folder must outlive it.
  Console(std::string program, const OutputFolder& folder);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  void print_run(const RunReport& run);
  /// Shows nothing for the first half second, so that short runs do not flicker.
  void show_progress(double share_done);
  /// Of work that may take hours, and of which an earlier process may have done a part. Where there
  /// is no terminal it prints a line now and then, for the log of a job.
  void show_progress(std::uint64_t done, std::uint64_t done_earlier, std::uint64_t total);
  void print_summary(std::span<const RunReport> runs);
  /// In place of all those, for a recorded log.
  void print_log(const RunReport& run) const;
  /// In place of all those, for another analysis: its text, and its verdict in a sentence.
  void print_analysis(std::string_view text, bool passed, std::string_view sentence);
  /// The same for one that measures, and so has no verdict but a failure.
  void print_measurement(std::string_view text, bool failed, std::string_view sentence) const;

  /// A line that is to be seen at once. A reader that has gone is no error.
  void print_news(std::string_view line);
  /// A line that the next one replaces. Only a terminal shows it.
  void show_status(std::string_view line);

 private:
  void clear_progress();
  void show_bar(double share_done, std::string_view remark);
  void print_results() const;
  void print_failure(const RunReport& run) const;
  [[nodiscard]] std::string verdict(bool passed) const;
  [[nodiscard]] double elapsed_s() const;

  std::string program_;
  const OutputFolder* folder_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  bool colour_;
  bool progress_wanted_;
  bool progress_shown_ = false;
  double next_line_s_ = 2;
};

void print_error(std::string_view message);

}  // namespace steertwin::reports
