#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/drive/drive_report.hpp"
#include "reports/files/json_tree.hpp"

namespace steertwin::reports {
namespace {

using sim::predict::Column;
using sim::predict::Replay;
using sim::predict::Samples;

/// With up to 20 lines, that keeps the page to a few megabytes.
constexpr std::size_t kMostPoints = 40'000;

/// Of each run of samples, the least, the greatest and a gap.
Samples thinned(Samples samples) {
  if (samples.size() <= kMostPoints) {
    return samples;
  }
  const std::size_t width = 2 * samples.size() / kMostPoints + 1;
  const std::vector<double>& values = samples.values;
  Samples kept;
  for (std::size_t first = 0; first < values.size(); first += width) {
    std::array notable{first, first, first};
    auto& [least, greatest, gap] = notable;
    for (std::size_t index = first; index < std::min(first + width, values.size()); ++index) {
      if (std::isnan(values[index])) {
        gap = index;
        continue;
      }
      least = values[least] <= values[index] ? least : index;
      greatest = values[greatest] >= values[index] ? greatest : index;
    }
    gap = std::isnan(values[gap]) ? gap : least;
    std::ranges::sort(notable);
    for (const std::size_t index : notable) {
      if (kept.empty() || kept.times_s.back() != samples.times_s[index]) {
        kept.add(samples.times_s[index], values[index]);
      }
    }
  }
  return kept;
}

class Plotter {
 public:
  Plotter(const Replay& replay, const Replay& naive)
      : replay_{&replay}, naive_{&naive}, origin_s_{origin_of(replay.drive())} {}

  /// A date would make the axis unreadable.
  static double origin_of(const sim::drive::Drive& drive) {
    constexpr double kEarliestDateS = 1e5;
    return std::abs(drive.times_s.front()) > kEarliestDateS ? drive.times_s.front() : 0;
  }

  void add(Column column, Json& plots) const {
    const sim::drive::Drive& drive = replay_->drive();
    const Samples& measured = drive.columns[column];
    const Samples compared =
        column == Column::speed ? Samples{} : comparable(drive, replay_->stretches(), column);
    const auto recorded = [&measured](double time_s) { return measured.held(time_s); };
    const auto predicted = [&](double time_s) { return replay_->prediction().at(column, time_s); };
    const auto guessed = [&](double time_s) { return naive_->naive(column, time_s); };
    const auto error = [&](double time_s) { return predicted(time_s) - recorded(time_s); };
    const auto naive_error = [&](double time_s) { return guessed(time_s) - recorded(time_s); };

    Json lines = Json::array();
    if (!measured.empty()) {
      lines.push_back(line("measured", column, measured.times_s, recorded));
    }
    if (!compared.empty()) {
      lines.push_back(line("predicted", column, compared.times_s, predicted));
    } else if (measured.empty() && column != Column::torque) {
      lines.push_back(line("predicted", column, drive.times_s, predicted));
    }
    if (!compared.empty() && column == Column::angle) {
      lines.push_back(line("command", column, compared.times_s, guessed));
    }
    const ShownSignal signal = shown(column);
    if (!lines.empty()) {
      plots.push_back({{"title", signal.title},
                       {"unit", signal.unit},
                       {"main", !compared.empty()},
                       {"lines", lines}});
    }
    if (!compared.empty()) {
      plots.push_back({{"title", "Error"},
                       {"unit", signal.unit},
                       {"main", false},
                       {"lines",
                        {line("naive", column, compared.times_s, naive_error),
                         line("twin", column, compared.times_s, error)}}});
    }
  }

 private:
  template <typename Function>
  [[nodiscard]] Json line(std::string_view name, Column column, const std::vector<double>& times_s,
                          Function value_at) const {
    const double longest_s = sim::predict::longest_interval_s(times_s);
    Samples samples;
    for (const double time_s : times_s) {
      if (!samples.empty() && time_s - samples.times_s.back() > longest_s) {
        samples.add(samples.times_s.back() + longest_s / 2, NAN);
      }
      samples.add(time_s, value_at(time_s) * shown(column).factor);
    }
    samples = thinned(std::move(samples));

    // Steps of whole numbers pack far better than the numbers do.
    Json steps_us = Json::array();
    Json values = Json::array();
    std::int64_t last_us = 0;
    for (std::size_t index = 0; index < samples.size(); ++index) {
      const std::int64_t time_us = std::llround((samples.times_s[index] - origin_s_) * 1e6);
      steps_us.push_back(time_us - std::exchange(last_us, time_us));
      values.push_back(std::round(samples.values[index] * 1000) / 1000);
    }
    return {{"name", name}, {"steps_us", std::move(steps_us)}, {"values", std::move(values)}};
  }

  const Replay* replay_;
  const Replay* naive_;
  double origin_s_;
};

}  // namespace

Page drive_page(const DriveSummary& summary, const Replay& replay, const Replay& naive,
                double held_back_from_s) {
  const Plotter plotter{replay, naive};
  Json plots = Json::array();
  for (const Column column :
       {Column::yaw_rate, Column::angle, Column::torque, Column::lateral_accel, Column::speed}) {
    plotter.add(column, plots);
  }
  Json tables = Json::array();
  for (const auto& [title, rows] : summary.tables) {
    tables.push_back({{"title", title}, {"rows", rows}});
  }
  const std::vector<double>& times_s = replay.drive().times_s;
  const double origin_s = Plotter::origin_of(replay.drive());
  std::vector<std::string> facts = summary.facts;
  if (origin_s != 0) {
    facts.push_back(fmt::format("the plots count from {} s", origin_s));
  }
  const Json data{{"verdict", summary.verdict},
                  {"failed", !replay.prediction().problem().empty()},
                  {"facts", facts},
                  {"tables", std::move(tables)},
                  {"notes", summary.notes},
                  {"extent_s", {times_s.front() - origin_s, times_s.back() - origin_s}},
                  {"held_back_from_s", held_back_from_s - origin_s},
                  {"plots", std::move(plots)}};
  return {.title = fmt::format("{} - steertwin", summary.verdict),
          .plain_text = text_of(summary) + "\n" + summary.verdict,
          .script = "drive.js",
          .data = dumped(data)};
}

}  // namespace steertwin::reports
