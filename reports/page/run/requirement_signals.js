// A monitor has no expression to take signals from, so these are plotted for its requirement.
// A run shows those that it has.

/**
 * @param {string} message
 * @param {string} signals Apart by spaces.
 */
function of(message, signals) {
  return signals.split(" ").map((signal) => `${message}.${signal}`);
}

/** @param {string} signals */
const command = (signals) => of("SteeringCommand", signals);
/** @param {string} signals */
const report = (signals) => of("SteeringReport", signals);
/** @param {string} signals */
const ulcCommand = (signals) => of("UlcCommand", signals);
/** @param {string} signals */
const ulcReport = (signals) => of("UlcReport", signals);
/** @param {string} signal */
const everyReport = (signal) =>
  ["Steering", "Brake", "Throttle"].map((module) => `${module}Report.${signal}`);

const ENGAGEMENT = [...command("EN"), ...report("EN")];
const TORQUE = [...report("TORQUE"), "steering.column_torque_nm"];
const SENSOR = ["sensor.channel_1_v", "sensor.channel_2_v"];
const DACS = ["module.dac_high", "module.dac_low"];
const TRIP = [...everyReport("FLTWDC"), "BrakeReport.WDCSRC"];
const COUNTS = ["Steering", "Brake", "Throttle"].map((module) => `${module}Command.COUNT`);
const SPEEDS = [...ulcCommand("LIN_VEL"), ...ulcReport("SPEED_REF SPEED_MEAS")];

/** @param {string} pedal */
function pedalRequirements(pedal) {
  const id = pedal.toUpperCase();
  const [pedalCommand, pedalReport] = [`${pedal}Command`, `${pedal}Report`];
  return {
    [`${id}-ENABLE`]: [...of(pedalCommand, "EN"), ...of(pedalReport, "EN OVERRIDE")],
    [`${id}-TIMEOUT`]: [...of(pedalCommand, "EN"), ...of(pedalReport, "EN TMOUT")],
    [`${id}-OVERRIDE`]: [...of(pedalCommand, "CLEAR IGNORE"), ...of(pedalReport, "PI OVERRIDE")],
    [`${id}-OUTPUT`]: [...of(pedalCommand, "PCMD"), ...of(pedalReport, "PI PC PO")],
  };
}

/** @type {Record<string, string[]>} */
export const REQUIREMENT_SIGNALS = {
  "STEER-POWERUP": [...ENGAGEMENT, ...report("TMOUT")],
  "STEER-DISABLED": [...ENGAGEMENT, "module.spoofing"],
  "STEER-ENGAGE": [...ENGAGEMENT, ...report("OVERRIDE")],
  "STEER-ENGAGE-GATE": [...ENGAGEMENT, ...TORQUE, "steering.rate_degps"],
  "STEER-TIMEOUT": [...ENGAGEMENT, ...report("TMOUT")],
  "STEER-OVERRIDE": [...report("EN OVERRIDE"), ...TORQUE],
  "STEER-CLEAR": [...command("EN CLEAR"), ...report("OVERRIDE"), ...TORQUE],
  "STEER-IGNORE": [...command("IGNORE"), ...report("OVERRIDE"), ...TORQUE],
  "STEER-SHORT-CLEAR": [...command("CLEAR"), ...report("OVERRIDE TMOUT")],
  "STEER-RANGE": [...command("SCMD"), ...report("CMD")],
  "STEER-RATE": [...command("SVEL"), "steering.rate_degps"],
  "STEER-TORQUE-MODE": [...command("CMD_TYPE SCMD"), ...report("TMODE CMD"), "epas.input_nm"],
  "STEER-CHIME": [...command("QUIET"), ...report("EN"), "module.chime"],
  "STEER-SENSOR": [...report("EN FLT1 FLT2"), ...SENSOR],
  "STEER-POWER": [...report("EN FLTPWR"), "supply.power_v", "supply.ignition_v"],
  "STEER-CALIBRATION": report("EN FLTCAL"),
  "STEER-VEHICLE-BUS": [...report("EN"), "MiscReport.FLTBUS"],
  "STEER-REARM": ENGAGEMENT,
  ...pedalRequirements("Brake"),
  ...pedalRequirements("Throttle"),
  "GEAR-SHIFT": ["GearCommand.GCMD", ...of("GearReport", "STATE REJECT")],
  "GEAR-OVERRIDE": ["GearCommand.CLEAR", ...of("GearReport", "STATE OVERRIDE")],
  "REPORT-PERIOD": ["bus load"],
  "REPORT-LICENSE": of("License", "MUX READY ENABLED"),
  "REPORT-ODOMETER": ["FuelLevel.ODOMETER", "vehicle.distance_m"],
  "TURN-SIGNAL": ["TurnSignalCommand.TRNCMD", "MiscReport.TRNSTAT"],
  "WDC-ARM": [...TRIP, ...COUNTS],
  "WDC-COUNT": [...TRIP, ...COUNTS],
  "WDC-COMMAND": [...TRIP, ...everyReport("TMOUT")],
  "WDC-REPORT": TRIP,
  "WDC-DISABLE": [...TRIP, ...everyReport("EN")],
  "WDC-PARK": [...TRIP, "GearReport.STATE"],
  "WDC-ACTION": [...TRIP, "BrakeReport.WDCBRK", "module.alert", "vehicle.accel_mps2"],
  "WDC-CLEAR": [...TRIP, "MiscReport.LDOK"],
  "ULC-TIMEOUT": ulcReport("TMOUT PEDALS STEER"),
  "ULC-CONFIG": [...of("UlcConfiguration", "LIN_ACCEL LIN_DECEL"), ...ulcReport("ACCEL_REF")],
  "ULC-ENABLES": [...ulcCommand("PEDALS STEER SHIFT PARK"), ...ulcReport("PEDALS STEER")],
  "ULC-STEER-PATH": [...ulcReport("STEER"), ...report("EN CMD")],
  "ULC-WIRE": [...of("BrakeCommand", "EN RES1"), ...of("ThrottleCommand", "EN RES1")],
  "ULC-SPEED": [...SPEEDS, ...ulcReport("ACCEL_REF ACCEL_MEAS")],
  "ULC-STOP": [...SPEEDS, "BrakeReport.PO"],
  "ULC-SHIFT": [...ulcCommand("SHIFT PARK"), "GearReport.STATE", ...SPEEDS],
  "ULC-MODE": [...ulcReport("MODE"), ...SPEEDS],
  "ULC-YAW": [...ulcCommand("YAW_CMD"), "AngularRates.YAW"],
  "ULC-LATERAL": [...ulcReport("MAX_ANG MAX_RATE"), ...report("CMD"), "Acceleration.LAT"],
  "ULC-PREEMPT": [...ulcReport("PRE_ST PRE_PD"), ...command("EN")],
  "ULC-OVERRIDE": [...ulcReport("OVERRIDE"), ...everyReport("OVERRIDE")],
  "OSCC-MAGIC": [...command("MAGIC"), ...report("ENABLED")],
  "OSCC-ENABLE": [...report("ENABLED OVERRIDE"), "module.spoofing"],
  "OSCC-SPOOF": [...command("SPOOF_HIGH SPOOF_LOW TORQUE"), ...DACS],
  "OSCC-HANDOVER": ["module.spoofing", "epas.input_nm", ...DACS],
  "OSCC-REPORT": report("ENABLED OVERRIDE DTCS"),
  "OSCC-TIMEOUT": [...report("ENABLED"), "module.spoofing"],
  "OSCC-SENSOR": [...report("ENABLED DTCS"), ...SENSOR],
  "OSCC-OVERRIDE": [...report("ENABLED OVERRIDE"), "steering.column_torque_nm"],
  "OSCC-FAULT-ONCE": [...report("DTCS"), "FaultReport.DTCS"],
  "OSCC-FAULT-PEER": [...report("ENABLED"), "FaultReport.ORIGIN"],
};

/**
 * The signals to plot for a check.
 * @param {Check} check
 */
export function signalsOf(check) {
  return check.signals ?? REQUIREMENT_SIGNALS[check.requirement ?? ""] ?? [];
}
