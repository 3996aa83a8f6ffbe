#include "spec/requirements.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace steertwin::spec {
namespace {

using enum Requirement;

constexpr auto kRequirements = std::to_array<RequirementInfo>({
    {steer_powerup, "STEER-POWERUP", "Starts disabled, with TMOUT = 1 until the first command"},
    {steer_disabled, "STEER-DISABLED",
     "While disabled, SCMD is ignored and the sensor signals pass through"},
    {steer_engage, "STEER-ENGAGE", "EN = 1 engages, unless an override or a fault stands"},
    {steer_engage_gate, "STEER-ENGAGE-GATE",
     "Engages only at -1.5 <= torque < 1.5 Nm and under 50 deg/s"},
    {steer_timeout, "STEER-TIMEOUT",
     "100 ms after the last command, and not before: EN = 0 and TMOUT = 1"},
    {steer_override, "STEER-OVERRIDE",
     "Driver torque at the threshold latches OVERRIDE = 1 and EN = 0"},
    {steer_clear, "STEER-CLEAR",
     "A rising EN or CLEAR = 1 clears the latch, once the torque is under the threshold"},
    {steer_ignore, "STEER-IGNORE", "With IGNORE = 1 torque sets no override, until a timeout"},
    {steer_short_clear, "STEER-SHORT-CLEAR",
     "A 4-byte command can clear and nothing else; other malformed commands are ignored"},
    {steer_range, "STEER-RANGE", "Commands are clamped to the platform's range, as CMD shows"},
    {steer_rate, "STEER-RATE", "The wheel keeps within SVEL + 10% + 10 deg/s over any 100 ms"},
    {steer_torque_mode, "STEER-TORQUE-MODE",
     "fca_wk2 takes torque commands of up to 5 Nm; ford_u6 does not engage on them"},
    {steer_chime, "STEER-CHIME",
     "EN falling unasked sounds the chime for 1 s; QUIET = 1 silences it for an override"},
    {steer_sensor, "STEER-SENSOR",
     "A torque sensor fault sets FLT1 or FLT2 and disables, and never reads as an override"},
    {steer_power, "STEER-POWER",
     "A supply outside 9 to 16 V sets FLTPWR and disables; unpowered, signals pass through"},
    {steer_calibration, "STEER-CALIBRATION",
     "A lost calibration sets FLTCAL and disables, until the car has recovered it"},
    {steer_vehicle_bus, "STEER-VEHICLE-BUS",
     "Vehicle data missing for 100 ms sets FLTBUS and disables"},
    {steer_rearm, "STEER-REARM", "After a fault clears, engaging needs a rising EN"},
    {brake_enable, "BRAKE-ENABLE",
     "EN = 1 engages, unless an override or a fault stands; a fault needs a rising EN"},
    {brake_timeout, "BRAKE-TIMEOUT",
     "100 ms after the last command, and not before: EN = 0 and TMOUT = 1"},
    {brake_override, "BRAKE-OVERRIDE",
     "100 ms above 200 Nm latches OVERRIDE until it is cleared, unless IGNORE = 1"},
    {brake_output, "BRAKE-OUTPUT",
     "PC is the clamped command, and PO follows it only while engaged"},
    {throttle_enable, "THROTTLE-ENABLE",
     "EN = 1 engages, unless an override or a fault stands; a fault needs a rising EN"},
    {throttle_timeout, "THROTTLE-TIMEOUT",
     "100 ms after the last command, and not before: EN = 0 and TMOUT = 1"},
    {throttle_override, "THROTTLE-OVERRIDE",
     "20 ms above 10% of travel latches OVERRIDE until it is cleared, unless IGNORE = 1"},
    {throttle_output, "THROTTLE-OUTPUT",
     "PC is the clamped command, and PO the greater of the driver's input and, engaged, PC"},
    {gear_shift, "GEAR-SHIFT", "A gear command is carried out, or else rejected with its reason"},
    {gear_override, "GEAR-OVERRIDE",
     "Moving the lever latches OVERRIDE until CLEAR = 1; any override rejects a shift"},
    {report_period, "REPORT-PERIOD",
     "Every report has its stated period and length, with unused bits 0"},
    {report_license, "REPORT-LICENSE",
     "Seven licence pages in turn; READY = 0 until the VIN is known; no engaging unlicensed"},
    {report_odometer, "REPORT-ODOMETER",
     "The odometer follows the wheels, and may be 0.9 km out until its first correction"},
    {turn_signal, "TURN-SIGNAL",
     "TRNCMD lapses after 200 ms, and is rejected while an override stands"},
    {wdc_arm, "WDC-ARM", "The first change of COUNT in a stream arms the watchdog counter"},
    {wdc_count, "WDC-COUNT", "While engaged, a COUNT step of 0 or of more than 3 trips it"},
    {wdc_command, "WDC-COMMAND", "The command timeout of an enabled module trips it"},
    {wdc_report, "WDC-REPORT", "While engaged, a report missing for 100 ms trips it"},
    {wdc_disable, "WDC-DISABLE", "A change from enabled to disabled trips it"},
    {wdc_park, "WDC-PARK", "Nothing trips it while the vehicle stands in park"},
    {wdc_action, "WDC-ACTION",
     "A trip alerts, ignores all commands, and brakes until the driver presses a pedal"},
    {wdc_clear, "WDC-CLEAR", "The left OK button, or cycling power to all modules, clears it"},
    {ulc_timeout, "ULC-TIMEOUT",
     "100 ms after the last command: TMOUT = 1, and PEDALS and STEER fall"},
    {ulc_config, "ULC-CONFIG",
     "Zero fields mean the default, others saturate, and all lapse after 1000 ms"},
    {ulc_enables, "ULC-ENABLES", "PEDALS, STEER, SHIFT and PARK each permit just their own action"},
    {ulc_steer_path, "ULC-STEER-PATH",
     "While it steers, the ULC is the steering module's command source"},
    {ulc_wire, "ULC-WIRE",
     "Its pedal commands have RES1 set, and mask host frames with EN = 0 while fresh"},
    {ulc_speed, "ULC-SPEED",
     "It follows LIN_VEL within its limits of acceleration and deceleration"},
    {ulc_stop, "ULC-STOP", "At LIN_VEL = 0 it stops and holds the brake"},
    {ulc_shift, "ULC-SHIFT",
     "It shifts only at a standstill and with SHIFT, and leaves park only with PARK"},
    {ulc_mode, "ULC-MODE",
     "MODE is loose while SPEED_REF ramps toward a distant target, and tight at it"},
    {ulc_yaw, "ULC-YAW", "It follows yaw rate or curvature, left positive"},
    {ulc_lateral, "ULC-LATERAL",
     "LAT_ACCEL caps the angle and ANG_ACCEL the rate, as MAX_ANG and MAX_RATE show"},
    {ulc_preempt, "ULC-PREEMPT",
     "A fresh host command with EN = 1 preempts it, as PRE_ST and PRE_PD show"},
    {ulc_override, "ULC-OVERRIDE",
     "OVERRIDE is the OR of the modules' latches, and stops it; CLEAR clears each"},
    {oscc_magic, "OSCC-MAGIC",
     "Frames that do not start with 05 CC are ignored, as are commands that are too short"},
    {oscc_enable, "OSCC-ENABLE",
     "Enable and disable frames switch it; an override or a sensor fault refuses an enable"},
    {oscc_spoof, "OSCC-SPOOF",
     "While enabled, commands set the DAC codes, clamped to 738-3440 and 656-3358"},
    {oscc_handover, "OSCC-HANDOVER",
     "The DACs take the sensor's present voltages before the relay switches"},
    {oscc_report, "OSCC-REPORT", "A report every 20 ms, with ENABLED, OVERRIDE and DTCS"},
    {oscc_timeout, "OSCC-TIMEOUT",
     "oscc_v1_1 disables 250 ms after the last command, with a fault report; oscc_v1_2 never does"},
    {oscc_sensor, "OSCC-SENSOR",
     "A channel at zero for 100 ms sets DTC bit 0 and disables, and never reads as an override"},
    {oscc_override, "OSCC-OVERRIDE",
     "Steering by hand sets OVERRIDE and DTC bit 1 until release, and disables"},
    {oscc_fault_once, "OSCC-FAULT-ONCE",
     "One fault report for each fault, with ORIGIN = 1 and the DTCs"},
    {oscc_fault_peer, "OSCC-FAULT-PEER", "Any fault report disables it, with no reply"},
});

constexpr bool in_order_of_enumeration() {
  for (std::size_t index = 0; index < kRequirements.size(); ++index) {
    if (static_cast<std::size_t>(kRequirements[index].requirement) != index) {
      return false;
    }
  }
  return true;
}
static_assert(in_order_of_enumeration() && kRequirements.back().requirement == oscc_fault_peer);

}  // namespace

std::span<const RequirementInfo> all_requirements() {
  return kRequirements;
}

std::string_view id_of(Requirement requirement) {
  return kRequirements.at(static_cast<std::size_t>(requirement)).id;
}

bool is_documented(Requirement requirement) {
  const bool of_a_peer = requirement >= brake_enable && requirement <= gear_override;
  constexpr std::array kOurs{steer_short_clear, steer_rearm, ulc_steer_path, ulc_stop,
                             oscc_handover};
  return !of_a_peer && std::ranges::count(kOurs, requirement) == 0;
}

bool applies_to(Requirement requirement, bus::Platform platform) {
  const bool of_oscc = requirement >= oscc_magic;
  if (of_oscc != bus::is_oscc(platform)) {
    return false;
  }
  const bool ford_only = requirement == steer_engage_gate || requirement == report_odometer;
  return !ford_only || platform == bus::Platform::ford_u6;
}

}  // namespace steertwin::spec
