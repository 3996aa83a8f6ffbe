#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "cli/commands/servo_command.hpp"
#include "python/core/bindings.hpp"
#include "python/core/law.hpp"
#include "python/core/signal_table.hpp"
#include "python/core/verdict_json.hpp"
#include "reports/servo/servo_report.hpp"
#include "sim/run/plan.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::python {
namespace {

using namespace nb::literals;
using Plan = std::vector<sim::PlannedRun>;

/// A bad file stops all, before anything runs.
Plan equipped(Plan plan, const Options& options) {
  const cli::Libraries libraries{options};
  for (sim::PlannedRun& planned : plan) {
    if (!planned.scenario) {
      throw sim::InputError{planned.error};
    }
    equip(*planned.scenario, options, libraries);
  }
  return plan;
}

Plan plan_path(const nb::bytes& path, const Options& options) {
  const sim::Selection selection{
      .paths = {text_of(path)}, .platform = cli::read_platform(options), .shard = {}};
  return equipped(sim::plan_runs(selection, cli::read_overrides(options)), options);
}

Plan plan_document(std::string_view json, const Options& options) {
  return equipped(sim::plan_runs(sim::JsonDocument{"", json}, cli::read_platform(options),
                                 cli::read_overrides(options)),
                  options);
}

nb::ndarray<nb::numpy, double> array_of(std::vector<double> values, std::size_t columns) {
  using Values = std::vector<double>;
  auto* const kept = new Values{std::move(values)};
  const nb::capsule owner{kept, [](void* gone) noexcept { delete static_cast<Values*>(gone); }};
  return {kept->data(), {kept->size() / columns, columns}, owner};
}

nb::tuple execute(const sim::PlannedRun& planned,
                  const std::optional<std::vector<std::string>>& signals, nb::handle law) {
  SignalTable table{*planned.scenario, signals};
  reports::RunReport report{.scenario_path = planned.path};
  {
    const LentLaw lent{law};
    const nb::gil_scoped_release release;
    report.result = sim::run(*planned.scenario,
                             {.trace = &table, .on_progress = [](bus::Time) { check_signals(); }});
  }
  reports::Json json = reports::summary_of(report);
  json["checks"] = checks_json(report.result->checks);
  json["events"] = events_json(report.result->events);
  return nb::make_tuple(reports::dumped(json), table.names,
                        array_of(std::move(table.values), table.names.size()));
}

nb::tuple analyse_servo(const Options& options, const std::vector<double>& speeds_mps,
                        nb::handle law, const std::string& name,
                        const std::optional<nb::bytes>& out) {
  sim::Scenario base = cli::scenario_to_analyse(options);
  equip(base, options, cli::Libraries{options});
  const sim::servo::Analysis analysis = [&] {
    const LentLaw lent{law};
    const nb::gil_scoped_release release;
    return sim::servo::analyse(base, speeds_mps, check_signals);
  }();
  if (out) {
    reports::OutputFolder folder{text_of(*out), reports::plan_of_servo_files()};
    reports::write_servo_files(folder, analysis, name);
  }
  return nb::make_tuple(
      reports::servo_json(analysis, name),
      reports::servo_text(analysis, name) + "\n" + reports::servo_verdict(analysis));
}

}  // namespace

void bind_runs(nb::module_& module) {
  nb::class_<sim::PlannedRun>{module, "PlannedRun"}.def("execute", execute, "signals"_a.none(),
                                                        "law"_a.none());
  module.def("plan_path", plan_path);
  module.def("plan_document", plan_document);
  module.def("analyse_servo", analyse_servo, "options"_a, "speeds_mps"_a, "law"_a.none(), "name"_a,
             "out"_a.none());
  module.def("index_of_signal", [](std::string_view name, const std::vector<std::string>& names) {
    return sim::index_of_name("signal", name, {names.begin(), names.end()});
  });
}

}  // namespace steertwin::python
