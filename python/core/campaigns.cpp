#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "cli/campaigns/campaign_command.hpp"
#include "python/core/bindings.hpp"

namespace steertwin::python {
namespace {

using namespace nb::literals;

void make_job(cli::Job* place, const Options& options, const MaybeBytes& campaign,
              const MaybeBytes& scenario, const nb::bytes& runs, const MaybeBytes& jobs,
              const nb::bytes& shard, const nb::bytes& out, bool restart) {
  cli::CampaignArguments arguments;
  static_cast<cli::SimulationArguments&>(arguments) = options;
  arguments.out = text_of(out);
  arguments.campaign_path = maybe_text_of(campaign);
  arguments.scenario_path = maybe_text_of(scenario);
  arguments.runs = text_of(runs);
  arguments.jobs = maybe_text_of(jobs);
  arguments.shard = text_of(shard);
  arguments.restart = restart;
  new (place) cli::Job{std::move(arguments)};
}

void run_here(const cli::Job& job, sim::CaseRange range, const sim::RowSink& sink) {
  job.run_rows(range, [&sink](std::string_view rows, std::uint64_t count) {
    sink(rows, count);
    check_signals();
  });
}

void run_by(nb::handle source, sim::CaseRange range, const sim::RowSink& sink) {
  const nb::gil_scoped_acquire gil;
  for (const nb::handle batch : source(range.first, range.end)) {
    const auto rows = nb::cast<nb::bytes>(batch[0]);
    sink({rows.c_str(), rows.size()}, nb::cast<std::uint64_t>(batch[1]));
  }
}

nb::bytes rows_of(const cli::Job& job, std::uint64_t first, std::uint64_t end) {
  std::string text;
  run_here(job, {.first = first, .end = end},
           [&text](std::string_view rows, std::uint64_t /*count*/) { text += rows; });
  return nb::bytes{text.data(), text.size()};
}

std::string carry_out(const cli::Job& job, nb::handle source) {
  const bool is_local = source.is_none();
  const auto run_rows = [&](sim::CaseRange range, const sim::RowSink& sink) {
    if (is_local) {
      run_here(job, range, sink);
    } else {
      run_by(source, range, sink);
    }
  };
  const nb::gil_scoped_release release;
  const cli::Conclusion conclusion =
      cli::carry_out(job, {.run_rows = run_rows, .on_waiting = check_signals});
  return conclusion.text + "\n" + conclusion.verdict;
}

}  // namespace

void bind_campaigns(nb::module_& module) {
  nb::class_<cli::Job>{module, "Job"}
      .def("__init__", make_job, "options"_a, nb::kw_only(), "campaign"_a.none(),
           "scenario"_a.none(), "runs"_a, "jobs"_a.none(), "shard"_a, "out"_a, "restart"_a)
      .def("scenario_path",
           [](const cli::Job& job) { return nb::bytes{job.description.scenario_path.c_str()}; })
      .def("fingerprints", [](const cli::Job& job) { return job.description.fingerprints; })
      .def("rows", rows_of)
      .def("carry_out", carry_out, "source"_a.none());
}

}  // namespace steertwin::python
