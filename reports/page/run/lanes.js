// Which lanes a run gets.

import { staleAfterS } from "page/data/recording.js";

/** @import { Recording } from "page/data/recording.js" */
/** @import { Series } from "page/data/series.js" */
/** @import { Lane } from "page/plots/lane_plot.js" */

const COMMANDS = {
  SteeringCommand: "steer",
  BrakeCommand: "brake",
  ThrottleCommand: "throttle",
  UlcCommand: "ULC",
};
const FAULT_FLAGS = ["FLT1", "FLT2", "FLTPWR", "FLTWDC", "FLTCAL"];

/** The short name of a message in a lane's label. */
const PREFIXES = new Map([
  ["SteeringReport", "steer "],
  ["SteeringCommand", "steer cmd "],
  ["UlcReport", "ULC "],
  ["UlcCommand", "ULC cmd "],
  ["MiscReport", ""],
  ["module", ""],
]);

/** @param {string} name Of a signal. */
function labelOf(name) {
  const [source, signal] = name.split(".").slice(-2);
  const prefix = `${source.replace("Report", "").replace("Command", " cmd").toLowerCase()} `;
  return (PREFIXES.get(source) ?? prefix) + signal;
}

/**
 * The times in which a signal is not 0.
 * @param {Series} series
 * @param {(value: number) => string} [describe]
 * @returns {Lane["bars"]}
 */
function barsOf({ times, values }, describe) {
  /** @type {Lane["bars"]} */
  const bars = [];
  for (let index = 0; index < times.length; index++) {
    const [before, value] = [values[index - 1] || 0, values[index] || 0];
    if (before !== 0 && value !== before) {
      bars[bars.length - 1].interval[1] = times[index];
    }
    if (value !== 0 && value !== before) {
      bars.push({ interval: [times[index], Infinity], text: describe?.(value) });
    }
  }
  return bars;
}

/**
 * @param {Series} series
 * @returns {Lane}
 */
function flagLane(series) {
  const { name } = series.about;
  const tone = /OVERRIDE|TMOUT|FLT|WDC/.test(name) ? "alarm" : "active";
  return { label: labelOf(name), tone, bars: barsOf(series), signals: [name] };
}

/**
 * All that the modules report as a fault.
 * @param {Recording} recording
 * @returns {Lane}
 */
function faultLane(recording) {
  const flags = ["Steering", "Brake", "Throttle"]
    .flatMap((module) => FAULT_FLAGS.map((flag) => `${module}Report.${flag}`))
    .concat("MiscReport.FLTBUS");
  const bars = [
    ...flags.flatMap((name) =>
      recording.series(name).flatMap((series) => barsOf(series, () => labelOf(name))),
    ),
    ...recording
      .series("SteeringReport.DTCS")
      .flatMap((series) => barsOf(series, (code) => `DTCS ${code}`)),
    ...recording.series("epas.fault").flatMap((series) => barsOf(series, () => "EPAS fault")),
  ].sort((a, b) => a.interval[0] - b.interval[0]);
  return { label: "faults", tone: "alarm", bars, signals: flags };
}

/**
 * One for each kind of fault that was injected.
 * @param {Run} run
 * @returns {Lane[]}
 */
function injectedLanes({ actions }) {
  /** @type {Map<string, Lane["bars"]>} */
  const byKind = new Map();
  for (const { time_s: from, fault_until_s: to, text } of actions) {
    const kind = /^fault (\w+)/.exec(text)?.[1].toLowerCase();
    if (kind && to !== undefined) {
      const bars = byKind.get(kind) ?? [];
      bars.push({ interval: [from, to] });
      byKind.set(kind, bars);
    }
  }
  return [...byKind].map(([label, bars]) => ({ label, tone: "neutral", bars, signals: [] }));
}

/**
 * Where a module's reports are overdue, and so its lanes show only what it last said.
 * @param {Recording} recording
 * @returns {Lane[]}
 */
function silenceLanes(recording) {
  const { frames, plots } = recording;
  const bars = frames.messages
    .filter(({ name }) => /^(Steering|Brake|Throttle)Report$/.test(name))
    .flatMap((message) => {
      const times = frames.framesOf(message).map(({ timeS }) => timeS);
      return times
        .map(
          (timeS, index) => /** @type {Interval} */ ([timeS, times[index + 1] ?? plots.run_s[1]]),
        )
        .filter(([from, to]) => to - from > staleAfterS(message))
        .filter(([from, to]) => !plots.thinned_s.some((part) => part[0] <= to && from <= part[1]))
        .map((interval) => ({ interval, text: `no ${message.name}` }));
    })
    .sort((a, b) => a.interval[0] - b.interval[0]);
  return bars.length > 0 ? [{ label: "silent", tone: "alarm", bars, signals: [] }] : [];
}

/**
 * A tick for each frame, which shows a late or silent host at a glance.
 * @param {Recording} recording
 * @returns {Lane[]}
 */
function commandLanes({ frames }) {
  return Object.entries(COMMANDS).flatMap(([name, word]) =>
    frames.messages
      .filter((message) => message.name === name)
      .map((message) => ({
        label: `${word} frames`,
        tone: "neutral",
        bars: frames.framesOf(message).map(({ timeS }) => ({ interval: [timeS, timeS] })),
        signals: [],
        instants: true,
      })),
  );
}

/**
 * Those of the steering always, those of other modules where they engaged, and then any others of
 * `flags`.
 * @param {Run} run
 * @param {Recording} recording
 * @param {Series[]} flags
 */
export function lanesOf(run, recording, flags) {
  const seriesOf = (/** @type {string[]} */ names) =>
    names.flatMap((name) => recording.series(name));
  const steering = seriesOf(
    ["EN", "ENABLED", "OVERRIDE", "TMOUT"].map((flag) => `SteeringReport.${flag}`),
  );
  const wasSet = (/** @type {Series} */ series) => series.everNonZero();
  const others = Object.entries({ Brake: ["EN"], Throttle: ["EN"], Ulc: ["PEDALS", "STEER"] })
    .map(([module, enables]) => ({
      enables: seriesOf(enables.map((flag) => `${module}Report.${flag}`)).filter(wasSet),
      alarms: seriesOf([`${module}Report.OVERRIDE`, `${module}Report.TMOUT`]).filter(wasSet),
    }))
    .flatMap(({ enables, alarms }) => (enables.length > 0 ? [...enables, ...alarms] : []));
  const lanes = [
    ...commandLanes(recording),
    ...steering.map(flagLane),
    ...others.map(flagLane),
    faultLane(recording),
    ...silenceLanes(recording),
    ...injectedLanes(run),
  ];
  const shown = lanes.flatMap(({ signals }) => signals);
  return [...lanes, ...flags.filter(({ about }) => !shown.includes(about.name)).map(flagLane)];
}
