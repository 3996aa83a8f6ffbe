#include <fmt/format.h>

#include <cmath>

#include "reports/files/json_tree.hpp"
#include "reports/files/result_files.hpp"
#include "reports/servo/servo_report.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {
namespace {

using sim::servo::Analysis;
using sim::servo::Experiment;
using sim::servo::Figure;
using sim::servo::ResponsePoint;

/// Later digits are noise, and would be most of the file.
double rounded(double value) {
  return std::round(value * 1000) / 1000;
}

template <typename Items, typename Part = std::identity>
Json column(const Items& items, Part part = {}) {
  Json list = Json::array();
  for (const auto& item : items) {
    list.push_back(rounded(std::invoke(part, item)));
  }
  return list;
}

Json experiment_json(const Experiment& experiment) {
  Json object{{"passed", experiment.passed()}};
  if (!experiment.problem.empty()) {
    object["problem"] = experiment.problem;
  }
  for (const Figure& figure : experiment.figures) {
    object[std::string{figure.key}] = figure.value ? Json(rounded(*figure.value)) : Json();
  }
  if (const auto& response = experiment.response; !response.empty()) {
    object["response"] = {{"frequency_hz", column(response, &ResponsePoint::frequency_hz)},
                          {"gain_db", column(response, &ResponsePoint::gain_db)},
                          {"phase_deg", column(response, &ResponsePoint::phase_deg)}};
  }
  if (const auto& traces = experiment.traces; !traces.angle_deg.empty()) {
    object["traces"] = {{"period_s", sim::servo::kStepS},
                        {"command_deg", column(traces.command_deg)},
                        {"angle_deg", column(traces.angle_deg)},
                        {"column_torque_nm", column(traces.column_torque_nm)},
                        {"epas_input_nm", column(traces.epas_input_nm)}};
  }
  return object;
}

/// How the page is to name and judge what servo.json has.
Json layout_json(const Analysis& analysis) {
  Json layout = Json::array();
  for (const Experiment& experiment : analysis.speeds.front().experiments) {
    Json figures = Json::array();
    for (const Figure& figure : experiment.figures) {
      figures.push_back({{"key", figure.key},
                         {"label", figure.label},
                         {"unit", figure.unit},
                         {"decimals", figure.decimals},
                         {"least", figure.least ? Json(*figure.least) : Json()}});
    }
    layout.push_back({{"key", experiment.key}, {"title", experiment.title}, {"figures", figures}});
  }
  return layout;
}

Page servo_page(const Analysis& analysis, const std::string& controller) {
  const std::string verdict = servo_verdict(analysis);
  return {.title = fmt::format("{}: servo - steertwin", analysis.passed() ? "PASS" : "FAIL"),
          .plain_text = servo_text(analysis, controller) + "\n" + verdict,
          .script = "servo.js",
          .data = fmt::format(R"({{"verdict": {}, "layout": {}, "analysis": {}}})", dumped(verdict),
                              dumped(layout_json(analysis)), servo_json(analysis, controller))};
}

}  // namespace

std::string servo_json(const Analysis& analysis, const std::string& controller) {
  Json speeds = Json::array();
  for (const auto& at_speed : analysis.speeds) {
    Json object{{"speed_mps", at_speed.speed_mps}};
    for (const Experiment& experiment : at_speed.experiments) {
      object[std::string{experiment.key}] = experiment_json(experiment);
    }
    speeds.push_back(std::move(object));
  }
  return dumped({{"version", 1},
                 {"platform", bus::name_of(analysis.platform)},
                 {"controller", controller.empty() ? Json() : Json(controller)},
                 {"seed", analysis.seed},
                 {"passed", analysis.passed()},
                 {"speeds", std::move(speeds)}});
}

OutputFolder::Plan plan_of_servo_files() {
  return {.needed = {sim::kServoJson}, .optional = {kIndexHtml}};
}

void write_servo_files(OutputFolder& folder, const Analysis& analysis,
                       const std::string& controller) {
  folder.write(sim::kServoJson, servo_json(analysis, controller) + "\n");
  write_index(folder, servo_page(analysis, controller));
}

}  // namespace steertwin::reports
