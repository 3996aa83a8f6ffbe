// Which plots a run gets, and in what order.

import { unitText } from "page/parts/format.js";
import { LanePlot } from "page/plots/lane_plot.js";
import { LinePlot } from "page/plots/line_plot.js";
import { lanesOf } from "page/run/lanes.js";

/** @import { Recording } from "page/data/recording.js" */
/** @import { Series } from "page/data/series.js" */
/** @import { Lines } from "page/plots/line_plot.js" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

/** @typedef {Lines & { title: string }} Design */

const MOST_LINES = 4;
/** OSCC gives it a whole byte. */
const FLAG_BYTES = ["SteeringReport.ENABLED", "SteeringReport.OVERRIDE"];

/**
 * Those that every run has, as far as its platform and its frames allow.
 * @param {Recording} recording
 * @returns {Design[]}
 */
function usualPlots(recording) {
  /**
   * The first of these signals that the run has in this unit.
   * @param {string} unit
   * @param {...string} names
   */
  const first = (unit, ...names) =>
    names
      .flatMap((name) => recording.series(name))
      .filter(({ about }) => about.unit === unit)
      .slice(0, 1);
  const wasSet = (/** @type {string} */ name) =>
    recording.series(name).some((series) => series.everNonZero());

  const torques = recording.plots.override_torques_nm;
  const speed = [
    ...first("m/s", "vehicle.speed_mps", "UlcReport.SPEED_MEAS"),
    ...(wasSet("UlcReport.PEDALS") ? first("m/s", "UlcReport.SPEED_REF") : []),
    ...first("m/s", "UlcCommand.LIN_VEL"),
  ];
  const plots = [
    {
      title: "Angle",
      series: [
        ...first("deg", "steering.angle_deg", "SteeringReport.ANGLE", "SteeringAngle.ANGLE"),
        ...first("deg", "SteeringCommand.SCMD"),
        // The ULC's command is on the bus only as the module reports it.
        ...(wasSet("UlcReport.STEER") ? first("deg", "SteeringReport.CMD") : []),
      ],
      leastSpan: 1,
    },
    {
      title: "Command",
      series: ["TORQUE", "SPOOF_HIGH", "SPOOF_LOW"].flatMap((name) =>
        first("", `SteeringCommand.${name}`),
      ),
      heightPx: 100,
    },
    {
      title: "Column torque",
      series: [
        ...first("Nm", "steering.column_torque_nm", "SteeringReport.TORQUE"),
        ...first("Nm", "SteeringCommand.SCMD"),
      ],
      limits: torques && { name: "override", values: torques.toSorted((a, b) => a - b) },
    },
    {
      title: "Speed",
      series:
        speed.length > 0
          ? speed
          : [...first("km/h", "SteeringReport.SPEED"), ...first("mph", "WheelSpeed.RL")],
      leastSpan: 1,
      heightPx: 100,
    },
    { title: "Bus", series: first("%", "bus load"), leastSpan: 5, heightPx: 88 },
  ];
  return plots.filter(({ series }) => series.length > 0);
}

/**
 * Signals that share a unit share a plot. Those without one share only with their namesakes.
 * @param {Series[]} series
 */
function grouped(series) {
  /** @type {Map<string, Series[][]>} */
  const byKind = new Map();
  for (const one of series) {
    const kind =
      one.about.unit || (one.about.name.split(".").at(-1) ?? "").replace(/_(high|low)$/i, "");
    const groups = byKind.get(kind) ?? [];
    byKind.set(kind, groups);
    const withRoom = groups.find((group) => group.length < MOST_LINES);
    if (withRoom) {
      withRoom.push(one);
    } else {
      groups.push([one]);
    }
  }
  return [...byKind.values()].flat();
}

/** @param {Series[]} series */
function titleFor([{ about }, ...others]) {
  const unit = unitText(about.unit);
  return others.length > 0 && unit ? `In ${unit}` : (about.name.split(".").at(-1) ?? "");
}

/**
 * The lanes, then the signals that a check names, those that the reader has added, and the usual.
 * A usual plot that has a named signal moves up, and takes the others of that unit.
 * @param {Run} run
 * @param {Recording} recording
 * @param {TimeAxis} axis
 * @param {{ named: string[], added: string[], onRemove: (name: string) => void }} choice
 */
export function plotsOf(run, recording, axis, { named, added, onRemove }) {
  const isFlag = (/** @type {Series} */ { about }) => about.flag || FLAG_BYTES.includes(about.name);
  const namedSeries = named.flatMap((name) => recording.series(name));
  const usual = usualPlots(recording);

  const ofCheck = grouped(namedSeries.filter((series) => !isFlag(series))).map((series) => {
    const host = usual.find((design) => series.some((one) => design.series.includes(one)));
    const together = [...new Set([...(host?.series ?? []), ...series])];
    if (!host || together.length > MOST_LINES) {
      return { title: titleFor(series), series };
    }
    usual.splice(usual.indexOf(host), 1);
    return { ...host, series: together, leastSpan: undefined };
  });
  const ofReader = added.flatMap((name) =>
    recording.series(name).map((series) => {
      const heading = { title: titleFor([series]), onRemove: () => onRemove(name) };
      return new LinePlot(axis, heading, { series: [series], heightPx: isFlag(series) ? 64 : 110 });
    }),
  );
  return [
    new LanePlot(axis, lanesOf(run, recording, namedSeries.filter(isFlag)), named),
    ...ofCheck.map(
      (design) =>
        new LinePlot(axis, { title: design.title, named: true }, { ...design, heightPx: 140 }),
    ),
    ...ofReader,
    ...usual.map((design) => new LinePlot(axis, { title: design.title }, design)),
  ];
}
