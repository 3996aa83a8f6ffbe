#include "reports/console/console.hpp"

#include <fmt/color.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "reports/console/log_text.hpp"
#include "reports/files/result_files.hpp"
#include "reports/text.hpp"
#include "reports/wording.hpp"

namespace steertwin::reports {
namespace {

constexpr std::string_view kClearLine = "\r\033[K";
constexpr std::string_view kIndent = "      ";

std::string_view environment(const char* name) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing in this program changes the environment
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal(std::FILE* stream) {
  return isatty(fileno(stream)) != 0 && environment("TERM") != "dumb";
}

std::string time_left(double seconds) {
  if (seconds < 120) {
    return fmt::format("{:.0f} s left", seconds);
  }
  return seconds < 7200 ? fmt::format("{:.0f} min left", seconds / 60)
                        : fmt::format("{:.1f} h left", seconds / 3600);
}

}  // namespace

Console::Console(std::string program, const OutputFolder& folder)
    : program_{std::move(program)},
      folder_{&folder},
      colour_{is_terminal(stdout) && environment("NO_COLOR").empty()},
      progress_wanted_{is_terminal(stderr)} {}

Console::~Console() {
  clear_progress();
}

void Console::print_run(const RunReport& run) {
  clear_progress();
  if (!run.result) {
    print_error(run.error);
    return;
  }
  const sim::RunResult& result = *run.result;
  fmt::print("{}  {}  {}\n", verdict(run.passed()), bus::name_of(result.platform),
             printable(run.scenario_path));
  if (!run.passed()) {
    print_failure(run);
  }
  for (const spec::Check& check : result.checks) {
    if (check.status == spec::Status::note && check.requirement.empty()) {
      fmt::print("{}note: {}\n", kIndent, printable(check.message));
    }
  }
  std::fflush(stdout);
}

void Console::print_failure(const RunReport& run) const {
  for (const std::string& line : failure_lines(run)) {
    fmt::print("{}{}\n", kIndent, line);
  }
  if (run.files) {
    const std::filesystem::path traces = (folder_->root() / run.files->can_log).parent_path();
    fmt::print("{}traces:    {}\n", kIndent, printable(traces.string()));
  }
  fmt::print("{}reproduce: {} {}\n", kIndent, printable(shell_quoted(program_)),
             printable(run.reproduce_arguments));
}

void Console::show_progress(double share_done) {
  if (share_done > 0) {
    show_bar(share_done, time_left(elapsed_s() * (1 - share_done) / share_done));
  }
}

void Console::show_progress(std::uint64_t done, std::uint64_t done_earlier, std::uint64_t total) {
  std::string remark = fmt::format("{} of {} cases", done, total);
  if (done > done_earlier) {
    const double case_s = elapsed_s() / static_cast<double>(done - done_earlier);
    remark += ", " + time_left(case_s * static_cast<double>(total - done));
  }
  show_bar(static_cast<double>(done) / static_cast<double>(total), remark);
  if (!progress_wanted_ && elapsed_s() >= next_line_s_) {
    std::fputs((remark + "\n").c_str(), stderr);
    next_line_s_ = elapsed_s() + std::min(elapsed_s(), 60.0);
  }
}

void Console::show_bar(double share_done, std::string_view remark) {
  if (elapsed_s() >= 0.5) {
    constexpr std::size_t kBarWidth = 30;
    const std::string bar(static_cast<std::size_t>(share_done * kBarWidth), '#');
    show_status(fmt::format("[{:.<{}}] {:3.0f}%, {}", bar, kBarWidth, 100 * share_done, remark));
  }
}

void Console::print_summary(std::span<const RunReport> runs) {
  clear_progress();
  const Tally tally = tally_of(runs);
  fmt::print("\n{}  {}; {:.1f} s simulated in {:.2f} s\n", verdict(tally.passed == runs.size()),
             counts_of(tally), bus::to_seconds(tally.simulated), elapsed_s());
  print_results();
}

void Console::print_log(const RunReport& run) const {
  fmt::print("{}\n{}  {}\n", log_text(run.scenario_path, *run.log), verdict(run.passed()),
             requirement_counts(*run.log));
  print_results();
}

void Console::print_analysis(std::string_view text, bool passed, std::string_view sentence) {
  clear_progress();
  fmt::print("{}\n{}  {}\n", text, verdict(passed), sentence);
  print_results();
}

void Console::print_measurement(std::string_view text, bool failed,
                                std::string_view sentence) const {
  fmt::print("{}\n{}  {}\n", text, failed ? verdict(false) : "DONE", printable(sentence));
  print_results();
}

void Console::print_news(std::string_view line) {
  clear_progress();
  std::fputs(fmt::format("{}\n", line).c_str(), stdout);
  std::fflush(stdout);
}

void Console::show_status(std::string_view line) {
  if (progress_wanted_) {
    // With wrapping off, so that a narrow terminal cuts the line and does not scroll.
    std::fputs(fmt::format("{}\033[?7l{}\033[?7h", kClearLine, line).c_str(), stderr);
    progress_shown_ = true;
  }
}

void Console::print_results() const {
  const std::filesystem::path& root = folder_->root();
  fmt::print("{}results in {}\n", kIndent, printable(root.string()));
  if (folder_->may_write(kIndexHtml)) {
    fmt::print("{}report in {}\n", kIndent, printable((root / kIndexHtml).string()));
  }
  for (const std::string& name : folder_->left_out()) {
    fmt::print("{}note: {} is not steertwin's own, or has been changed, and was left as it is\n",
               kIndent, printable((root / name).string()));
  }
}

void Console::clear_progress() {
  if (progress_shown_) {
    std::fwrite(kClearLine.data(), 1, kClearLine.size(), stderr);
    progress_shown_ = false;
  }
}

std::string Console::verdict(bool passed) const {
  const auto colour = passed ? fmt::terminal_color::green : fmt::terminal_color::red;
  const fmt::text_style style = colour_ ? fmt::fg(colour) | fmt::emphasis::bold : fmt::text_style{};
  return fmt::format(style, "{}", passed ? "PASS" : "FAIL");
}

double Console::elapsed_s() const {
  return std::chrono::duration<double>{std::chrono::steady_clock::now() - started_}.count();
}

void print_error(std::string_view message) {
  std::fflush(stdout);
  fmt::print(stderr, "error: {}\n", printable(message));
}

}  // namespace steertwin::reports
