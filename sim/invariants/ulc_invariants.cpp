#include "sim/invariants/ulc_invariants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;

constexpr double kMaxGradeSine = 0.06;
constexpr double kGentlestLimitMps2 = 0.3;
constexpr Time kSpeedSettling = 5s;
constexpr Time kStoppingTime = 2980ms;
constexpr Time kTurnSettling = 4s;

}  // namespace

UlcInvariants::Layout::Layout(bus::Platform platform)
    : command{&bus::message_of(platform, "UlcCommand")},
      limits{&bus::message_of(platform, "UlcConfiguration")},
      report{&bus::message_of(platform, "UlcReport")},
      speed{&command->signal("LIN_VEL")},
      turn{&command->signal("YAW_CMD")},
      lateral_limit{&limits->signal("LAT_ACCEL")},
      reference{&report->signal("SPEED_REF")},
      max_angle{&report->signal("MAX_ANG")},
      curvature_mode{command->signal("CURV").bits},
      asks_steer{command->signal("STEER").bits},
      asks_pedals{command->signal("PEDALS").bits},
      may_shift{command->signal("SHIFT").bits},
      may_leave_park{command->signal("PARK").bits},
      wanted_gear{bus::message_of(platform, "GearCommand").signal("GCMD").bits},
      timed_out{report->signal("TMOUT").bits},
      pedals{report->signal("PEDALS").bits},
      steer{report->signal("STEER").bits},
      overridden{report->signal("OVERRIDE").bits},
      steering_command{&bus::message_of(platform, "SteeringCommand")},
      steering_enable{steering_command->signal("EN").bits},
      peers{platform} {}

void UlcInvariants::Steady::update(Time now, double latest, double band, bool valid) {
  if (!valid || std::abs(latest - value) > band) {
    value = latest;
    since = now;
  }
}

UlcInvariants::UlcInvariants(const RigConfig& config)
    : layout_{config.platform},
      full_lock_deg_{config.platform == bus::Platform::fca_wk2 ? 520.0 : 570.0} {}

void UlcInvariants::on_frame_received(const bus::TimedFrame& timed) {
  const bus::Frame& frame = timed.frame;
  if (frame.size() < 8 || frame.extended) {
    return;
  }
  if (frame.id == layout_.command->id) {
    command_ = frame.payload;
  } else if (frame.id == layout_.limits->id) {
    limits_ = frame.payload;
    limits_time_ = timed.time;
  } else if (frame.id == layout_.steering_command->id &&
             layout_.steering_enable.is_set(frame.payload)) {
    last_preemption_ = timed.time;
  }
  for (std::size_t index = 0; index < pedal_engaged_.size(); ++index) {
    const PeerLayout::Pedal& pedal = layout_.peers.pedals[index];
    if (frame.id == pedal.report_id) {
      pedal_engaged_[index] = pedal.enabled.is_set(frame.payload);
      pedal_report_time_[index] = timed.time;
    } else if (frame.id == pedal.command_id && pedal.enable.is_set(frame.payload)) {
      last_preemption_ = timed.time;
    }
  }
}

void UlcInvariants::on_report(const bus::TimedFrame& timed, const Car& car, bool network_sound) {
  const Time now = timed.time;
  const std::uint64_t report = timed.frame.payload;
  const auto was_acting = [this](bus::BitField reported, bus::BitField asked) {
    return reported.is_set(last_report_) && asked.is_set(command_);
  };
  chime_owed_ = layout_.timed_out.is_set(report) && !layout_.overridden.is_set(report) &&
                now - last_preemption_ > kSurelyStale + kNextReport && network_sound &&
                (was_acting(layout_.pedals, layout_.asks_pedals) ||
                 was_acting(layout_.steer, layout_.asks_steer));
  last_report_ = report;

  // A fault on the bus can keep the ULC's commands from the pedals.
  const bool sound = network_sound && car.faults().all().empty();
  const bool in_control =
      layout_.pedals.is_set(report) && sound && pedal_engaged_[0] && pedal_engaged_[1] &&
      now - std::min(pedal_report_time_[0], pedal_report_time_[1]) < 2 * kNextReport &&
      car.inputs()[Input::driver_brake] == 0 && car.inputs()[Input::driver_throttle] == 0;
  grade_.update(now, car.latched().longitudinal.grade_sine, 0, true);
  const double reference_mps = layout_.reference->decode(report);
  judge_speed(now, car, in_control, reference_mps);
  judge_progress(now, car, in_control, reference_mps);
  judge_stop(now, car, in_control, reference_mps);

  steering_undisturbed_ = steering_undisturbed_ && layout_.steer.is_set(report) && sound;
  judge_turn(now, car, layout_.max_angle->decode(report));
  steering_undisturbed_ = true;
}

void UlcInvariants::judge_speed(Time now, const Car& car, bool in_control, double reference_mps) {
  const double speed_mps = car.state().speed_mps();
  const double target_mps = std::clamp(layout_.speed->decode(command_), -7.0, 45.0);
  // While a shift is under way, the ULC makes for a standstill.
  const bool suffices = in_control && !car.state().longitudinal.powertrain.shifting() &&
                        std::abs(grade_.value) <= kMaxGradeSine &&
                        std::abs(car.state().chassis.cornering_accel_mps2) < 0.3;
  target_mps_.update(now, target_mps, 0, suffices && grade_.since != now);
  const bool arrived = std::abs(reference_mps - target_mps) < 0.03;
  // Like a grade, the drag of a turn is a load, and the error is steady only while that is.
  cornering_mps2_.update(now, car.state().chassis.cornering_accel_mps2, 0.05, true);
  reference_mps_.update(now, target_mps, 0,
                        arrived && target_mps_.since != now && cornering_mps2_.since != now &&
                            car.latched().longitudinal.throttle < 1);

  // A load may have left the car far behind, and it catches up only as fast as its limits let it.
  if (reference_mps_.since == now) {
    const double behind_mps = std::max(std::abs(speed_mps - target_mps) - 0.5, 0.0);
    catching_up_ = bus::from_seconds(behind_mps / kGentlestLimitMps2);
  }

  // A car that is already close, and moving toward the target, cannot help passing it.
  if (target_mps_.since == now) {
    const bool far =
        std::abs(target_mps - speed_mps) > 1 + std::pow(car.state().longitudinal.accel_mps2, 2);
    approach_ = far ? std::copysign(1.0, target_mps - speed_mps) : 0;
  }
  const auto describe = [&] {
    return fmt::format("{:.2f} m/s for a target of {} m/s", speed_mps, target_mps);
  };
  if (now - reference_mps_.since > kSpeedSettling + catching_up_) {
    speed_.require_margin(now, 0.1 - std::abs(speed_mps - target_mps), describe);
  } else if (approach_ != 0 && arrived) {
    speed_.require_margin(now, 0.3 - approach_ * (speed_mps - target_mps), describe);
  }
}

void UlcInvariants::judge_progress(Time now, const Car& car, bool in_control,
                                   double reference_mps) {
  // The gentlest limit covers this several times over, even from a reversal.
  constexpr double kLeastProgressMps = 0.1;
  constexpr Time kPatience = 2s;
  const models::Powertrain::State& powertrain = car.state().longitudinal.powertrain;
  const double target_mps = target_mps_.value;
  const bool in_gear = !powertrain.shifting() &&
                       models::direction_of(powertrain.gear) * target_mps >= 0 &&
                       (target_mps == 0 || models::direction_of(powertrain.gear) != 0);
  const bool must_move = in_control && in_gear && target_mps_.since != now &&
                         std::abs(target_mps - reference_mps) > 2 * kLeastProgressMps &&
                         std::abs(reference_mps - car.state().speed_mps()) < 0.3;
  stalled_reference_mps_.update(now, reference_mps, kLeastProgressMps, must_move);
  if (now - stalled_reference_mps_.since > kPatience) {
    progress_.fail(now, [&] {
      return fmt::format("SPEED_REF has stood at {:.2f} m/s for 2 s, with a target of {} m/s",
                         reference_mps, target_mps);
    });
  } else if (must_move && stalled_reference_mps_.since == now) {
    progress_.pass(now);
  }
}

void UlcInvariants::on_gear_command(const bus::TimedFrame& timed, const Car& car,
                                    bool network_sound) {
  // What a standing car can gain while its network brings the news.
  constexpr double kAtRestMps = 0.1;
  if (!layout_.wanted_gear.is_set(timed.frame.payload) || !network_sound) {
    return;
  }
  const bool in_park = car.state().longitudinal.powertrain.gear == Gear::park &&
                       !car.state().longitudinal.powertrain.shifting();
  const bool may_shift = layout_.may_shift.is_set(command_);
  const bool may_leave_park = layout_.may_leave_park.is_set(command_);
  const double speed_mps = car.state().speed_mps();
  const bool allowed =
      may_shift && (may_leave_park || !in_park) && std::abs(speed_mps) < kAtRestMps;
  shift_.require(allowed, timed.time, [&] {
    return fmt::format("it asks for a gear at {:.2f} m/s{}, with SHIFT = {:d} and PARK = {:d}",
                       speed_mps, in_park ? " in park" : "", may_shift, may_leave_park);
  });
}

void UlcInvariants::judge_stop(Time now, const Car& car, bool in_control, double reference_mps) {
  constexpr double kSteepestSine = 0.3;
  told_to_stand_.update(now, in_control && layout_.speed->decode(command_) == 0 &&
                                 reference_mps == 0 && grade_.since != now &&
                                 std::abs(grade_.value) < kSteepestSine);
  if (!told_to_stand_.held_for(now, kStoppingTime)) {
    return;
  }
  if (car.state().speed_mps() == 0) {
    stop_.pass(now);
  } else {
    stop_.fail(now, [&] { return fmt::format("it rolls at {:.3f} m/s", car.state().speed_mps()); });
  }
}

void UlcInvariants::judge_turn(Time now, const Car& car, double max_angle_deg) {
  const double speed_mps = car.state().speed_mps();
  const double command = layout_.turn->decode(command_);
  const double wanted_radps =
      layout_.curvature_mode.is_set(command_) ? command * speed_mps : command;
  const double limit_mps2 = lateral_limit_mps2(now);
  speed_mps_.update(now, speed_mps, 0.01 * std::abs(speed_mps), std::abs(speed_mps) > 1);
  turn_.update(now, wanted_radps, 0.01 * std::abs(wanted_radps), steering_undisturbed_);
  lateral_limit_.update(now, limit_mps2, 0, std::abs(car.state().column.wheel.rate_radps) < 0.3);
  if (now - std::max({speed_mps_.since, turn_.since, lateral_limit_.since}) < kTurnSettling) {
    return;
  }

  const models::SingleTrack::State& chassis = car.state().chassis;
  const double wanted_mps2 = std::abs(wanted_radps * speed_mps);
  const double seen_mps2 = std::abs(chassis.lateral_accel_mps2);
  const double angle_deg = std::abs(car.state().column.wheel.angle_rad) * models::kDegPerRad;
  if (angle_deg < max_angle_deg - 1 && wanted_mps2 <= 3) {
    const double allowed_radps = std::max(0.05 * std::abs(wanted_radps), 0.003);
    yaw_.require_margin(now, allowed_radps - std::abs(chassis.yaw_rate_radps - wanted_radps), [&] {
      return fmt::format("{:.4f} rad/s where {:.4f} is asked for", chassis.yaw_rate_radps,
                         wanted_radps);
    });
  } else if (wanted_mps2 >= limit_mps2) {
    const bool must_reach = limit_mps2 <= 4 && max_angle_deg < full_lock_deg_;
    const double under_mps2 = must_reach ? seen_mps2 - 0.8 * limit_mps2 : limit_mps2;
    lateral_.require_margin(now, std::min(1.05 * limit_mps2 - seen_mps2, under_mps2), [&] {
      return fmt::format("{:.2f} m/s^2 at the cap for a LAT_ACCEL of {}", seen_mps2, limit_mps2);
    });
  }
}

double UlcInvariants::lateral_limit_mps2(Time now) const {
  const double asked_mps2 = now - limits_time_ < 1s ? layout_.lateral_limit->decode(limits_) : 0;
  return asked_mps2 == 0 ? 4 : std::max(asked_mps2, 1.0);
}

void UlcInvariants::judge_chime(const SteeringTruth& truth) {
  chime_owed_ = false;
  if (truth.chime) {
    timeout_.pass(truth.now);
  } else if (!truth.kit_faulted) {
    timeout_.fail(truth.now,
                  [] { return std::string{"the ULC let go on a timeout, with no chime"}; });
  }
}

void UlcInvariants::power_up(Time now) {
  // No report has broken a spell while the module was off.
  for (Steady* const steady : {&target_mps_, &reference_mps_, &stalled_reference_mps_, &turn_}) {
    steady->since = now;
  }
  approach_ = 0;
  told_to_stand_ = {};
  command_ = 0;
  last_report_ = 0;
  limits_time_ = kLongAgo;
  steering_undisturbed_ = false;
}

void UlcInvariants::append_checks(std::vector<spec::Check>& checks) const {
  checks.insert(checks.end(), {timeout_.check(), speed_.check(), progress_.check(), stop_.check(),
                               shift_.check(), yaw_.check(), lateral_.check()});
}

}  // namespace steertwin::sim
