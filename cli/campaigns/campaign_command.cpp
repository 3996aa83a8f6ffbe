#include "cli/campaigns/campaign_command.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "cli/campaigns/progress_on_disk.hpp"
#include "reports/campaign/cases/case_rows.hpp"
#include "reports/campaign/summary.hpp"
#include "reports/text.hpp"
#include "sim/run/parallel.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::cli {
namespace {

using reports::OutputFolder;

/// The rows are on disk as they come, so there is nothing to save, and a kill is just as safe.
template <bool Restarted>
void say_how_to_resume(int signal) {
  constexpr std::string_view kText =
      Restarted ? "\nStopped. The same command without --restart resumes from here.\n"
                : "\nStopped. The same command resumes from here.\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kText.data(), kText.size());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// The number of cases that are done. It throws rather than let those be lost of another campaign
/// that is unfinished, or of another shard of this one.
std::uint64_t cases_done_earlier(const Job& job) {
  const std::string& out = job.arguments.out;
  const sim::Shard shard = job.description.shard;
  try {
    const std::optional<CampaignOnDisk> earlier = campaign_in(out);
    if (!earlier) {
      return 0;
    }
    const sim::Shard earlier_shard = earlier->description.shard;
    const std::string difference = job.description.difference_from(earlier->description);
    // A loop or an array that is started again must not undo the shards that it had finished.
    const bool is_sibling =
        difference.empty() && shard.count > 1 && shard.count == earlier_shard.count;
    if (earlier->finished && !is_sibling) {
      return 0;
    }
    if (!difference.empty()) {
      throw sim::InputError{
          fmt::format("{} holds an unfinished campaign, which differs in its {}", out, difference)};
    }
    if (earlier_shard != shard) {
      throw sim::InputError{fmt::format("{} holds shard {}/{} of this campaign", out,
                                        earlier_shard.index, earlier_shard.count)};
    }
    return take_up_rows(out, job.description);
  } catch (const sim::InputError& error) {
    throw sim::InputError{
        fmt::format("{}. Choose another --out, or discard it with --restart", error.what())};
  }
}

void write_rows(const Job& job, const Executor& executor, std::uint64_t done_earlier,
                OutputFolder& folder, reports::Console& console) {
  const sim::CaseRange range = job.description.range();
  OutputFolder::File cases{folder, sim::kCasesCsv, OutputFolder::File::Growing{}};
  if (done_earlier == 0) {
    cases.text() = reports::header_of(job.description);
  }
  std::uint64_t done = done_earlier;
  executor.run_rows({.first = range.first + done_earlier, .end = range.end},
                    [&](std::string_view rows, std::uint64_t count) {
                      cases.text() += rows;
                      cases.flush();
                      done += count;
                      console.show_progress(done, done_earlier, range.size());
                    });
  cases.commit();
}

void shrink(std::span<reports::Find> finds, const Job& job, const Executor& executor,
            reports::Console& console) {
  const auto& search = dynamic_cast<const sim::explore::Search&>(*job.campaign);
  std::size_t done = 0;
  const auto work = [&](std::size_t place) {
    finds[place].shrunk = search.shrink(finds[place].first_run, finds[place].label);
  };
  const auto on_waiting = [&] {
    console.show_status(fmt::format("shrinking failure {} of {}", done + 1, finds.size()));
    executor.on_waiting();
  };
  sim::run_in_parallel({.count = finds.size(),
                        .work = work,
                        .on_done = [&done](std::size_t) { ++done; },
                        .on_waiting = on_waiting},
                       job.threads);
}

}  // namespace

Conclusion carry_out(const Job& job, const Executor& executor) {
  std::uint64_t done_earlier = 0;
  std::vector<std::string> kept;
  OutputFolder::Plan plan = reports::plan_of_campaign_files();
  plan.campaign_files_to_keep = [&] {
    done_earlier = job.arguments.restart ? 0 : cases_done_earlier(job);
    if (done_earlier > 0) {
      kept.emplace_back(sim::kCasesCsv);
    }
    // Its names and paths may have changed.
    if (done_earlier > 0 && is_described_in(job.arguments.out, job.description)) {
      kept.emplace_back(sim::kCasesJson);
    }
    return kept;
  };
  OutputFolder folder{job.arguments.out, plan};
  if (std::ranges::count(kept, sim::kCasesJson) == 0) {
    write_description(folder, job.description);
  }
  reports::Console console{job.arguments.program, folder};
  std::string notes;
  for (const std::string& note : job.campaign->notes()) {
    notes += fmt::format("note: {}\n", reports::printable(note));
  }
  if (done_earlier > 0) {
    notes += fmt::format("Resuming after {} of {} cases.\n", done_earlier,
                         job.description.range().size());
  }
  if (executor.prints_results && !notes.empty()) {
    console.print_news(std::exchange(notes, {}));
  }

  write_rows(job, executor, done_earlier, folder, console);
  Conclusion conclusion =
      conclude(job.description, job.arguments.program, folder, console,
               [&](std::span<reports::Find> finds) { shrink(finds, job, executor, console); });
  conclusion.text.insert(0, notes);
  if (executor.prints_results) {
    print(conclusion, console);
  }
  return conclusion;
}

ExitStatus campaign_command(const CampaignArguments& arguments) {
  const Job job{arguments};
  for (const int signal : {SIGINT, SIGTERM}) {
    std::signal(signal, arguments.restart ? say_how_to_resume<true> : say_how_to_resume<false>);
  }
  return carry_out(job, {.run_rows = std::bind_front(&Job::run_rows, &job), .prints_results = true})
      .status;
}

}  // namespace steertwin::cli
