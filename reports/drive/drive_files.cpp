#include <fmt/format.h>

#include <cmath>

#include "reports/drive/drive_report.hpp"
#include "reports/files/cell_text.hpp"
#include "reports/files/json_tree.hpp"
#include "reports/files/result_files.hpp"
#include "sim/drive/columns.hpp"
#include "sim/input/numbers.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {
namespace {

using sim::drive::info_of;
using sim::fit::Estimate;
using sim::fit::Fit;
using sim::predict::Column;
using sim::predict::Replay;
using sim::predict::Score;

constexpr const char* kSignalsCsv = "signals.csv";

void write_signals(OutputFolder& folder, const Replay& replay) {
  constexpr std::array kColumns{Column::speed, Column::angle, Column::torque, Column::yaw_rate,
                                Column::lateral_accel};
  OutputFolder::File file{folder, kSignalsCsv};
  std::string& text = file.text();
  text = "time_s";
  for (const Column column : kColumns) {
    text += fmt::format(",{}", info_of(column).signal);
  }
  for (const double time_s : replay.drive().times_s) {
    text += fmt::format("\n{}", time_s);
    for (const Column column : kColumns) {
      text += ',';
      text += CellText{replay.prediction().at(column, time_s)}.view();
    }
    file.flush_if_full();
  }
  text += '\n';
  file.commit();
}

Json scores_json(const Replay& replay, double from_s = -HUGE_VAL, double to_s = HUGE_VAL) {
  Json scores = Json::object();
  for (const Column column : sim::predict::kPredicted) {
    if (const std::optional<Score> score = replay.score(column, from_s, to_s)) {
      const std::optional<double> least_mps = sim::predict::least_speed_mps(replay.drive(), column);
      scores[std::string{info_of(column).name}] = {
          {"rmse", score->rmse},
          {"naive_rmse", score->naive_rmse},
          {"mean_error", score->mean_error},
          {"samples", score->samples},
          {"above_speed_mps", least_mps ? Json(*least_mps) : Json()}};
    }
  }
  return scores;
}

Json head_json(const Replay& replay, const DriveSummary& summary) {
  const std::string& problem = replay.prediction().problem();
  return {{"version", 1},
          {"drive", replay.drive().name},
          {"platform", bus::name_of(replay.platform())},
          {"problem", problem.empty() ? Json() : Json(problem)},
          {"notes", summary.notes}};
}

Json to_json(const Estimate& estimate) {
  constexpr std::array kStatuses{"fitted", "at_bound", "undetermined", "kept", "derived"};
  return {{"name", estimate.name},
          {"unit", estimate.unit},
          {"status", kStatuses.at(static_cast<std::size_t>(estimate.status))},
          {"before", estimate.before},
          {"value", estimate.value},
          {"uncertainty", estimate.uncertainty ? Json(*estimate.uncertainty) : Json()},
          {"reason", estimate.reason.empty() ? Json() : Json(estimate.reason)}};
}

Json fit_json(const Fit& fit, const DriveSummary& summary) {
  Json root = head_json(fit.after, summary);
  const double split_s = fit.held_back_from_s;
  root["held_back_from_s"] = std::isfinite(split_s) ? Json(split_s) : Json();
  root["scores"] = {{"held_back", scores_json(fit.after, split_s)},
                    {"held_back_before", scores_json(fit.before, split_s)},
                    {"fitted_part", scores_json(fit.after, -HUGE_VAL, split_s)}};
  for (const Estimate& estimate : fit.estimates) {
    root["estimates"].push_back(to_json(estimate));
  }
  return root;
}

std::string parameters_text(const std::vector<sim::ParameterValue>& values) {
  Json object = Json::object();
  for (const auto& [name, text] : values) {
    const bool is_text = sim::parameter_named(name, sim::FirmwareSource::built_in)->is_text();
    object[name] = is_text ? Json(text) : Json(sim::parse_number_or_flag(text).value());
  }
  return indented(object);
}

}  // namespace

// The drive may be a trace of the last run, in the same folder.
OutputFolder::Plan plan_of_replay_files() {
  return {
      .needed = {kSignalsCsv, sim::kScoresJson}, .optional = {kIndexHtml}, .keeps_earlier = true};
}

OutputFolder::Plan plan_of_fit_files() {
  return {.needed = {sim::kParametersJson, sim::kFitJson},
          .optional = {kIndexHtml},
          .keeps_earlier = true};
}

void write_replay_files(OutputFolder& folder, const Replay& replay, const DriveSummary& summary) {
  write_signals(folder, replay);
  Json root = head_json(replay, summary);
  root["scores"] = scores_json(replay);
  folder.write(sim::kScoresJson, indented(root));
  write_index(folder, drive_page(summary, replay, replay, HUGE_VAL));
}

void write_fit_files(OutputFolder& folder, const Fit& fit, const DriveSummary& summary) {
  folder.write(sim::kParametersJson, parameters_text(fit.parameters));
  folder.write(sim::kFitJson, indented(fit_json(fit, summary)));
  write_index(folder, drive_page(summary, fit.after, fit.before, fit.held_back_from_s));
}

}  // namespace steertwin::reports
