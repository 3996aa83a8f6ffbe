#include "sim/drive/log_drive.hpp"

#include <cmath>

#include "models/numerics.hpp"
#include "spec/log/recording.hpp"

namespace steertwin::sim::drive {
namespace {

constexpr double kMpsPerKph = 1 / 3.6;

/// One frame, read by its signals' names.
class Reading {
 public:
  Reading(const bus::Message& message, const spec::log::Entry& entry)
      : message_{&message}, payload_{entry.frame.payload} {}

  [[nodiscard]] bool is(std::string_view name) const { return message_->name == name; }
  /// NaN for an unknown value.
  double operator[](std::string_view signal) const {
    return message_->signal(signal).decode(payload_);
  }

 private:
  const bus::Message* message_;
  std::uint64_t payload_;
};

class Collector {
 public:
  Collector(const RigConfig& config, Drive& drive)
      : drive_{&drive},
        track_m_{config.plant.vehicle.track_m},
        sample_age_s_{(config.vehicle_network.latency_ms + config.vehicle_network.period_ms / 2) /
                      1000} {}

  void take_dataspeed(const Reading& frame, double time_s) {
    if (frame.is("SteeringReport")) {
      take_report(frame, time_s);
    } else if (frame.is("SteeringCommand") && frame["EN"] == 1 && frame["CMD_TYPE"] == 0) {
      add(Column::command, time_s, frame["SCMD"]);
      add(Column::max_rate, time_s, frame["SVEL"]);
    } else if (frame.is("AngularRates")) {
      add_from_car(Column::yaw_rate, time_s, frame["YAW"]);
    } else if (frame.is("Acceleration")) {
      add_from_car(Column::lateral_accel, time_s, -frame["LAT"]);
    } else if (frame.is("WheelSpeed")) {
      take_wheels(frame, time_s);
    } else if (frame.is("GearReport")) {
      direction_ = frame["STATE"] == static_cast<double>(Gear::reverse) ? -1 : 1;
    }
  }

  void take_oscc(const Reading& frame, double time_s) {
    if (frame.is("SteeringAngle")) {
      drive_->times_s.push_back(time_s);
      add_from_car(Column::angle, time_s, frame["ANGLE"]);
    } else if (frame.is("WheelSpeed")) {
      add_from_car(Column::speed, time_s, (frame["RL"] + frame["RR"]) / 2 * models::kMpsPerMph);
      take_wheels(frame, time_s);
    }
  }

  /// Makes up for the messages that the log lacks.
  void finish() {
    if (!drive_->has(Column::yaw_rate) && drive_->has(Column::speed) && !wheel_spreads_.empty()) {
      for (std::size_t index = 0; index < wheel_spreads_.size(); ++index) {
        const double time_s = wheel_spreads_.times_s[index];
        const double speed_mps = drive_->columns[Column::speed].interpolated(time_s);
        add(Column::yaw_rate, time_s, speed_mps * wheel_spreads_.values[index] / track_m_);
      }
      drive_->notes.emplace_back(
          "it has no gyro's reports, so the yaw rate comes from the rear wheels' speeds and "
          "vehicle.track_m");
    }
    if (!drive_->has(Column::command) && !echoed_deg_.empty()) {
      drive_->columns[Column::command] = std::move(echoed_deg_);
      drive_->notes.emplace_back(
          "it has no angle commands, so those that the reports echo are taken. They come up to "
          "20 ms late, and without their rate limit");
    }
  }

 private:
  void take_report(const Reading& frame, double time_s) {
    drive_->times_s.push_back(time_s);
    add_from_car(Column::angle, time_s, frame["FLTCAL"] == 0 ? frame["ANGLE"] : NAN);
    add_from_car(Column::speed, time_s, direction_ * frame["SPEED"] * kMpsPerKph);
    add(Column::torque, time_s, frame["FLT1"] + frame["FLT2"] == 0 ? frame["TORQUE"] : NAN);
    add(Column::enabled, time_s, frame["EN"]);
    if (frame["EN"] == 1 && frame["TMODE"] == 0 && !std::isnan(frame["CMD"])) {
      echoed_deg_.add(time_s, frame["CMD"]);
    }
  }

  void take_wheels(const Reading& frame, double time_s) {
    const double mean = (frame["RL"] + frame["RR"]) / 2;
    if (!std::isnan(mean)) {
      wheel_spreads_.add(time_s - sample_age_s_,
                         mean == 0 ? 0 : (frame["RR"] - frame["RL"]) / mean);
    }
  }

  void add(Column column, double time_s, double value) {
    if (!std::isnan(value)) {
      drive_->columns[column].add(time_s, value);
    }
  }

  /// What the module passes on from the car's own network is older than its frame.
  void add_from_car(Column column, double time_s, double value) {
    add(column, time_s - sample_age_s_, value);
  }

  Drive* drive_;
  double track_m_;
  double sample_age_s_;
  double direction_ = 1;
  Samples echoed_deg_;
  /// The rear wheels' difference in speed, over their mean.
  Samples wheel_spreads_;
};

}  // namespace

void read_log_frames(bus::LogReader& log, const RigConfig& config,
                     const std::optional<std::string>& channel, Drive& drive) {
  const spec::log::Recording recording{log, config.platform, channel};
  const std::span<const bus::Message> messages = bus::messages_of(config.platform);
  Collector collector{config, drive};
  recording.replay([&](const spec::log::Entry& entry) {
    const auto message = std::ranges::find(messages, entry.frame.id, &bus::Message::id);
    if (entry.frame.remote || entry.frame.dlc < message->dlc) {
      return;
    }
    const double time_s = bus::to_seconds(entry.time + recording.origin());
    if (bus::is_oscc(config.platform)) {
      collector.take_oscc({*message, entry}, time_s);
    } else {
      collector.take_dataspeed({*message, entry}, time_s);
    }
  });
  collector.finish();
  std::ranges::copy(describe(log.passed_over(), log.format()), std::back_inserter(drive.notes));
}

}  // namespace steertwin::sim::drive
