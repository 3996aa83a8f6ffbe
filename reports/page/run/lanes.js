// Which lanes a run gets.

/** @import { Recording } from "page/data/recording.js" */
/** @import { Series } from "page/data/series.js" */
/** @import { Lane } from "page/plots/lane_plot.js" */

const COMMANDS = { SteeringCommand: "steering", UlcCommand: "ULC" };
const FAULT_FLAGS = ["FLT1", "FLT2", "FLTPWR", "FLTWDC", "FLTCAL"];

/** The short name of a message in a lane's label. The steering report needs none. */
const PREFIXES = new Map([
  ["SteeringReport", ""],
  ["SteeringCommand", "cmd "],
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
 * All that the steering reports as a fault.
 * @param {Recording} recording
 * @returns {Lane}
 */
function faultLane(recording) {
  const flags = [...FAULT_FLAGS.map((flag) => `SteeringReport.${flag}`), "MiscReport.FLTBUS"];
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
 * @param {Run} run
 * @returns {Lane[]}
 */
function injectedLanes({ actions }) {
  /** @type {Lane["bars"]} */
  const bars = actions.flatMap(({ time_s: from, fault_until_s: to, text }) =>
    to === undefined ? [] : [{ interval: [from, to], text: text.split(" ")[1] }],
  );
  return bars.length > 0 ? [{ label: "injected", tone: "neutral", bars, signals: [] }] : [];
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
  const others = seriesOf([
    "BrakeReport.EN",
    "ThrottleReport.EN",
    "UlcReport.PEDALS",
    "UlcReport.STEER",
  ]);
  const lanes = [
    ...commandLanes(recording),
    ...steering.map(flagLane),
    faultLane(recording),
    ...injectedLanes(run),
    ...others.filter((series) => series.everNonZero()).map(flagLane),
  ];
  const shown = lanes.flatMap(({ signals }) => signals);
  return [...lanes, ...flags.filter(({ about }) => !shown.includes(about.name)).map(flagLane)];
}
