#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bus/log/passed_over.hpp"
#include "reports/drive/drive_report.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {
namespace {

using sim::fit::Estimate;
using sim::fit::Fit;
using sim::predict::Column;
using sim::predict::Replay;
using sim::predict::Score;
using sim::predict::Steering;

/// Those that give it this many significant digits.
int decimals_for(double value, int digits) {
  const int magnitude = value == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(value))));
  return std::clamp(digits - 1 - magnitude, 0, 6);
}

std::string error_text(const std::optional<Score>& score, double Score::*part, Column column) {
  if (!score) {
    return "";
  }
  const double factor = shown(column).factor;
  const double size = part == &Score::mean_error ? score->rmse : (*score).*part;
  return fmt::format("{:.{}f}", (*score).*part * factor,
                     std::min(decimals_for(size * factor, 3), 4));
}

std::string label_of(const Replay& replay, Column column) {
  const std::optional<double> least_mps = sim::predict::least_speed_mps(replay.drive(), column);
  return fmt::format("{}{}", shown(column).title,
                     least_mps ? fmt::format(" above {} m/s", *least_mps) : "");
}

std::vector<std::string> facts_of(const Replay& replay) {
  const sim::drive::Drive& drive = replay.drive();
  const std::vector<double>& speeds_mps = drive.columns[Column::speed].values;
  const auto [slowest, fastest] = std::ranges::minmax(speeds_mps);
  std::vector<std::string> facts{
      fmt::format("{} on {}", printable(drive.name), bus::name_of(replay.platform())),
      std::lround(slowest) == std::lround(fastest)
          ? fmt::format("{} m/s", std::lround(slowest))
          : fmt::format("{} to {} m/s", std::lround(slowest), std::lround(fastest))};
  for (const auto& [steering, words] :
       {std::pair{Steering::by_wire, "by command, through the firmware"},
        std::pair{Steering::by_hand, "by hand, at the recorded angle"},
        std::pair{Steering::at_pinion, "at the recorded angle"}}) {
    double sum_s = 0;
    for (const sim::predict::Stretch& stretch : replay.stretches()) {
      sum_s += stretch.steering == steering ? stretch.end_s - stretch.start_s : 0;
    }
    if (sum_s > 0) {
      facts.push_back(fmt::format("{:.1f} s {}", sum_s, words));
    }
  }
  return facts;
}

std::vector<std::string> notes_of(const Replay& replay) {
  const sim::drive::Drive& drive = replay.drive();
  std::vector<std::string> notes = drive.notes;
  const double gaps_s =
      drive.times_s.back() - drive.times_s.front() - duration_s(replay.stretches());
  if (gaps_s >= 0.5) {
    notes.push_back(
        fmt::format("{:.1f} s have no speed or no steering. They are left out, and the twin starts "
                    "afresh after each gap",
                    gaps_s));
  }
  if (bus::is_oscc(replay.platform()) && drive.has(Column::command)) {
    notes.emplace_back("steering_command_deg is not used, as OSCC takes no angle commands");
  }
  return notes;
}

void add_table(DriveSummary& summary, std::string title, Table rows) {
  if (rows.size() > 1) {
    summary.tables.push_back({std::move(title), std::move(rows)});
  }
}

Row estimate_row(const Estimate& estimate) {
  const double uncertainty = estimate.uncertainty.value_or(0);
  const int decimals = decimals_for(uncertainty, 2);
  // Adding zero turns -0 into 0.
  const auto text = [decimals](double value) {
    const double scale = std::pow(10, decimals);
    return fmt::format("{:.{}f}", std::round(value * scale) / scale + 0.0, decimals);
  };
  return {estimate.name, std::string{estimate.unit}, text(estimate.before), text(estimate.value),
          text(uncertainty)};
}

void add_estimates(const Fit& fit, DriveSummary& summary) {
  Table fitted{{"Parameter", "Unit", "Before", "Fitted", "+/- (95%)"}};
  Table derived{{"Figure", "Unit", "Before", "Fitted", "+/- (95%)"}};
  std::vector<std::string> dependent;
  Table left{{"Parameter", "Value", "Why"}};
  for (const Estimate& estimate : fit.estimates) {
    if (estimate.uncertainty) {
      (estimate.is_fitted() ? fitted : derived).push_back(estimate_row(estimate));
    } else {
      const bool kept = estimate.status == Estimate::Status::kept;
      left.push_back({estimate.name, fmt::to_string(estimate.value),
                      kept ? "you asked to keep it" : estimate.reason});
    }
    if (estimate.is_fitted() && !estimate.reason.empty()) {
      dependent.push_back(estimate.name);
    }
    if (estimate.status == Estimate::Status::at_bound) {
      summary.notes.push_back(fmt::format(
          "{} is at a bound, so it stands in for something that the twin lacks. Check the drive's "
          "units and the car's mass and wheelbase",
          estimate.name));
    }
  }
  if (!dependent.empty()) {
    summary.notes.push_back(fmt::format(
        "the drive pins down {} only if the parameters left at their defaults are right",
        fmt::join(dependent, ", ")));
  }
  const std::size_t count = fitted.size() - 1;
  summary.verdict = count == 0 ? "The drive pins down no parameter"
                               : "Fitted " + bus::counted(count, "parameter");
  add_table(summary, "Fitted", std::move(fitted));
  add_table(summary, "What follows from them", std::move(derived));
  add_table(summary, "Left at its default", std::move(left));
}

void add_errors(const Fit& fit, DriveSummary& summary) {
  const bool holds_back = std::isfinite(fit.held_back_from_s);
  const double from_s = holds_back ? fit.held_back_from_s : -HUGE_VAL;
  Table rows{{"Signal", "Unit", "Fitted", "Before", "Naive", "Part fitted"}};
  for (const Column column : sim::predict::kPredicted) {
    const std::optional<Score> after = fit.after.score(column, from_s);
    const std::optional<Score> before = fit.before.score(column, from_s);
    const std::optional<Score> seen = fit.after.score(column, -HUGE_VAL, fit.held_back_from_s);
    if (after || seen) {
      rows.push_back(
          {label_of(fit.after, column), std::string{shown(column).unit},
           error_text(after, &Score::rmse, column), error_text(before, &Score::rmse, column),
           error_text(before, &Score::naive_rmse, column), error_text(seen, &Score::rmse, column)});
    }
    if (seen && !after) {
      summary.notes.push_back(
          fmt::format("the part held back has no {} to score; a larger --hold-out may",
                      sim::lower_case(label_of(fit.after, column))));
    }
    constexpr double kPlainlyWorse = 1.1;
    if (after && before && after->rmse > kPlainlyWorse * before->rmse) {
      summary.notes.push_back(
          fmt::format("the fit makes the {} worse on the part that it has not seen",
                      sim::lower_case(shown(column).title)));
    }
  }
  if (!holds_back) {
    std::ranges::for_each(rows, [](Row& row) { row.pop_back(); });
  }
  add_table(summary,
            holds_back ? fmt::format("RMSE on the part held back, from {:.1f} s", from_s)
                       : "RMSE where it was fitted, as no part was held back",
            std::move(rows));
}

}  // namespace

ShownSignal shown(Column column) {
  switch (column) {
    case Column::angle:
      return {"Steering angle", "deg"};
    case Column::torque:
      return {"Column torque", "Nm"};
    case Column::yaw_rate:
      return {"Yaw rate", "deg/s", models::kDegPerRad};
    case Column::lateral_accel:
      return {"Lateral acceleration", "m/s^2"};
    default:
      return {"Speed", "m/s"};
  }
}

DriveSummary summary_of(const Replay& replay) {
  DriveSummary summary{
      .verdict = "", .facts = facts_of(replay), .tables = {}, .notes = notes_of(replay)};
  Table rows{{"Signal", "Unit", "RMSE", "Naive RMSE", "Mean error", "Samples"}};
  std::size_t better = 0;
  for (const Column column : sim::predict::kPredicted) {
    if (const std::optional<Score> score = replay.score(column)) {
      better += score->rmse < score->naive_rmse ? 1U : 0U;
      rows.push_back(
          {label_of(replay, column), std::string{shown(column).unit},
           error_text(score, &Score::rmse, column), error_text(score, &Score::naive_rmse, column),
           error_text(score, &Score::mean_error, column), fmt::to_string(score->samples)});
    }
  }
  summary.verdict = rows.size() == 1
                        ? "Replayed, with no measured signal to compare"
                        : fmt::format("The twin is closer than the naive guess on {} of {}", better,
                                      bus::counted(rows.size() - 1, "signal"));
  add_table(summary, "Predicted against measured", std::move(rows));
  if (const std::string& problem = replay.prediction().problem(); !problem.empty()) {
    summary.verdict = "The twin could not follow the drive: " + problem;
  }
  return summary;
}

DriveSummary summary_of(const Fit& fit) {
  DriveSummary summary{
      .verdict = "", .facts = facts_of(fit.after), .tables = {}, .notes = notes_of(fit.after)};
  add_errors(fit, summary);
  add_estimates(fit, summary);
  if (const std::string& problem = fit.after.prediction().problem(); !problem.empty()) {
    summary.verdict = "The fitted twin could not follow the drive: " + problem;
  }
  return summary;
}

std::string text_of(const DriveSummary& summary) {
  std::string text = fmt::format("{}\n", fmt::join(summary.facts, "; "));
  for (const auto& [title, rows] : summary.tables) {
    text += fmt::format("\n{}\n{}", title, aligned(rows, "  "));
  }
  text += summary.notes.empty() ? "" : "\n";
  for (const std::string& note : summary.notes) {
    text += fmt::format("note: {}\n", printable(note));
  }
  return text;
}

}  // namespace steertwin::reports
