#include <fmt/format.h>

#include "bus/log/passed_over.hpp"
#include "reports/servo/servo_report.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {
namespace {

using sim::servo::Analysis;
using sim::servo::Experiment;
using sim::servo::Figure;

std::string value_of(const Figure& figure) {
  return figure.value ? fmt::format("{:.{}f}", *figure.value, figure.decimals) : "-";
}

std::string row(const Analysis& analysis, std::size_t experiment, std::size_t figure) {
  const Figure& first = analysis.speeds.front().experiments[experiment].figures[figure];
  std::string text = fmt::format("  {:<24}{:<5}", first.label, first.unit);
  for (const auto& at_speed : analysis.speeds) {
    const Figure& cell = at_speed.experiments[experiment].figures[figure];
    text += fmt::format("{:>10}{}", value_of(cell), cell.falls_short() ? '!' : ' ');
  }
  text += first.least ? fmt::format("   at least {}", *first.least) : "";
  return text.substr(0, text.find_last_not_of(' ') + 1) + "\n";
}

std::string shortfalls(double speed_mps, const Experiment& experiment) {
  const std::string where = fmt::format("failed: at {} m/s, {}: ", speed_mps, experiment.title);
  if (!experiment.problem.empty()) {
    return where + printable(experiment.problem) + "\n";
  }
  std::string text;
  for (const Figure& figure : experiment.figures) {
    if (figure.falls_short()) {
      const std::string found = figure.value ? fmt::format("{} {}", value_of(figure), figure.unit)
                                             : "not in the range that was measured";
      text += fmt::format("{}{} is {}, and should be at least {} {}\n", where, figure.label, found,
                          *figure.least, figure.unit);
    }
  }
  return text;
}

}  // namespace

std::string servo_text(const Analysis& analysis, const std::string& controller) {
  std::string text = fmt::format("{} on {}\n\n{:<30}",
                                 controller.empty() ? "The built-in servo" : printable(controller),
                                 bus::name_of(analysis.platform), "");
  for (const auto& at_speed : analysis.speeds) {
    text += fmt::format("{:>7} m/s", at_speed.speed_mps);
  }
  text += '\n';
  const std::vector<Experiment>& experiments = analysis.speeds.front().experiments;
  for (std::size_t experiment = 0; experiment < experiments.size(); ++experiment) {
    text += fmt::format("{}\n", experiments[experiment].title);
    for (std::size_t figure = 0; figure < experiments[experiment].figures.size(); ++figure) {
      text += row(analysis, experiment, figure);
    }
  }
  text += analysis.passed() ? "" : "\n";
  for (const auto& at_speed : analysis.speeds) {
    for (const Experiment& experiment : at_speed.experiments) {
      text += shortfalls(at_speed.speed_mps, experiment);
    }
  }
  return text;
}

std::string servo_verdict(const Analysis& analysis) {
  const auto short_at = std::ranges::count_if(analysis.speeds, [](const auto& at_speed) {
    return !std::ranges::all_of(at_speed.experiments, &Experiment::passed);
  });
  const std::string speeds = bus::counted(analysis.speeds.size(), "speed");
  return short_at == 0 ? "It meets every goal at " + speeds
                       : fmt::format("It falls short at {} of {}", short_at, speeds);
}

}  // namespace steertwin::reports
