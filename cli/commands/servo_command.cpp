#include "cli/commands/servo_command.hpp"

#include <fmt/format.h>

#include "reports/console/console.hpp"
#include "reports/servo/servo_report.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::cli {
namespace {

std::vector<double> read_speeds(const std::vector<std::string>& texts) {
  std::vector<double> speeds_mps;
  for (const std::string& text : texts) {
    const std::optional<double> speed_mps = sim::parse_number(sim::trimmed(text));
    if (!speed_mps) {
      throw sim::InputError{fmt::format("--speeds {}: expected numbers in m/s, such as 3,10,30",
                                        sim::in_quotes(text))};
    }
    speeds_mps.push_back(*speed_mps);
  }
  return speeds_mps;
}

}  // namespace

sim::Scenario scenario_to_analyse(const SimulationArguments& arguments) {
  return bare_scenario(arguments, read_overrides(arguments), "each experiment has its own");
}

ExitStatus servo_command(const ServoArguments& arguments) {
  sim::Scenario base = scenario_to_analyse(arguments);
  Libraries{arguments}.install_in(base);
  const sim::servo::Analysis analysis = sim::servo::analyse(base, read_speeds(arguments.speeds));

  const std::string controller = arguments.controller.value_or("");
  reports::OutputFolder folder{arguments.out, reports::plan_of_servo_files()};
  reports::write_servo_files(folder, analysis, controller);

  reports::Console{arguments.program, folder}.print_analysis(
      reports::servo_text(analysis, controller), analysis.passed(),
      reports::servo_verdict(analysis));
  return analysis.passed() ? ExitStatus::all_held : ExitStatus::check_failed;
}

}  // namespace steertwin::cli
