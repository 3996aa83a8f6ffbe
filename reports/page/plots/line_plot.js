import { countUpTo } from "page/data/series.js";
import { element } from "page/parts/dom.js";
import { number, quantity } from "page/parts/format.js";
import { colour } from "page/parts/theme.js";
import { LIMIT_DASHES, penFor, strokeLevels, swatch } from "page/plots/pens.js";
import { TimePlot } from "page/plots/time_plot.js";

/** @import { Series } from "page/data/series.js" */
/** @import { Surface } from "page/plots/backdrop.js" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */
/** @import { Heading } from "page/plots/time_plot.js" */

/**
 * @typedef {object} Lines
 * @property {Series[]} series All in one unit.
 * @property {{ name: string, values: number[] }} [limits] The lowest first.
 * @property {number} [leastSpan] Keeps noise from filling the plot.
 * @property {number} [heightPx]
 */

/**
 * @param {Series} series
 * @param {TimeAxis} axis
 */
function readingOf(series, axis) {
  const timeS = axis.cursorS;
  const { labels, unit, stepped, staleAfterS = Infinity, unitVaries } = series.about;
  const value = series.valueAt(timeS);
  if (value === undefined) {
    return "none yet";
  }
  if (Number.isNaN(value)) {
    return unitVaries ? `not in ${unit}` : "unknown";
  }
  const sampledS = series.times[countUpTo(series.times, timeS) - 1];
  if (!stepped && sampledS !== timeS && value !== series.valueAt(sampledS)) {
    return `≈ ${quantity(Math.round(value * 1e3) / 1e3, unit, 4)}`;
  }
  const text = labels?.[value] ? `${value} ${labels[value]}` : quantity(value, unit);
  const isStale = timeS - sampledS > staleAfterS && !axis.touchesThinned([sampledS, timeS]);
  return isStale ? `${text}, ${quantity(timeS - sampledS, "s", 2)} old` : text;
}

/** Signals as lines, with their values at the cursor in the legend. */
export class LinePlot extends TimePlot {
  #lines;
  #readings;

  /**
   * @param {TimeAxis} axis
   * @param {Heading} heading
   * @param {Lines} lines
   */
  constructor(axis, heading, lines) {
    super(axis, heading, lines.heightPx ?? 124);
    this.#lines = lines;
    this.#readings = lines.series.map(({ about }, index) => {
      const { colourName, dashes } = penFor(index);
      const reading = element("b", {});
      const attributes = { "data-signal": about.name, title: about.description };
      this.legend.append(
        element("li", attributes, swatch(colourName, dashes), about.name, reading),
      );
      return reading;
    });
    if (lines.limits) {
      const { name, values } = lines.limits;
      const sizes = values.map((value) => number(value, 3));
      const text = sizes[0] === `-${sizes[1]}` ? `±${sizes[1]}` : sizes.join(" and ");
      const size = element("b", {}, `${text} ${lines.series[0].about.unit}`);
      this.legend.append(element("li", {}, swatch("limit", LIMIT_DASHES), name, size));
    }
  }

  showCursor() {
    this.#lines.series.forEach((series, index) => {
      this.#readings[index].textContent = readingOf(series, this.axis);
    });
  }

  draw() {
    const { series } = this.#lines;
    const points = series.map((one) => one.pointsIn(this.axis.range, this.widthPx));
    const labels = series.map((_, index) => `line ${index}`);
    const values = points.flat().map(([, value]) => value);
    const whole = series.every(({ about }) => !about.unit) && !values.some((value) => value % 1);
    const lines = points.map((line, index) =>
      series[index].about.stepped ? withCorners(line) : line,
    );
    this.drawChart(
      rowsOf(lines, this.axis.range[0]),
      {
        labels: ["time", ...labels],
        connectSeparatedPoints: true,
        series: Object.fromEntries(labels.map((label, index) => [label, this.#styleOf(index)])),
      },
      {
        valueRange: this.#rangeFor(values, whole),
        // Codes and counts have no halves.
        axisLabelFormatter: (value) =>
          whole && Number(value) % 1 ? "" : quantity(Number(value), "", 10),
      },
      (surface, graph) => {
        strokeLevels(surface.context, surface.area, graph, this.#lines.limits?.values ?? []);
        this.#drawFrames(surface, graph, points);
      },
    );
  }

  /** @param {number} index */
  #styleOf(index) {
    const { colourName, dashes } = penFor(index);
    return {
      color: colour(colourName),
      strokePattern: dashes,
      strokeWidth: 1.75,
    };
  }

  /**
   * @param {number[]} values
   * @param {boolean} whole
   * @returns {[number, number]}
   */
  #rangeFor(values, whole) {
    const known = [...values.filter(Number.isFinite), ...(this.#lines.limits?.values ?? [])];
    const low = known.reduce((least, value) => Math.min(least, value), known[0] ?? 0);
    const high = known.reduce((most, value) => Math.max(most, value), known[0] ?? 0);
    const leastSpan = this.#lines.leastSpan ?? (whole ? 1 : 0.01);
    const reach = 0.6 * Math.max(high - low, leastSpan, Math.abs(high) * 1e-6);
    return [(low + high) / 2 - reach, (low + high) / 2 + reach];
  }

  /**
   * A dot for each frame where there is room, as a held value does not show that frames stopped.
   * @param {Surface} surface
   * @param {Readonly<Dygraph>} graph
   * @param {[number, number][][]} points
   */
  #drawFrames(surface, graph, points) {
    const { context, area, axis } = surface;
    this.#lines.series.forEach(({ about }, index) => {
      if (!about.framed || axis.spanS > area.w / 500 || points[index].length > area.w / 6) {
        return;
      }
      context.fillStyle = colour(penFor(index).colourName);
      for (const [timeS, value] of points[index]) {
        if (!axis.range.includes(timeS) && !Number.isNaN(value)) {
          context.beginPath();
          context.arc(surface.x(timeS), graph.toDomYCoord(value) ?? 0, 2.25, 0, 2 * Math.PI);
          context.fill();
        }
      }
    });
  }
}

/**
 * In dygraphs' own step plot, dashes start anew at each point, and so look solid.
 * @param {[number, number][]} points
 * @returns {[number, number][]}
 */
function withCorners(points) {
  return points.flatMap((point, index) =>
    index === 0 ? [point] : [[point[0], points[index - 1][1]], point],
  );
}

/**
 * dygraphs takes one table for all lines, with null where a line has no point.
 * @param {[number, number][][]} points
 * @param {number} startS
 */
function rowsOf(points, startS) {
  const rows = points.flatMap((ofLine, line) =>
    ofLine.map(([timeS, value]) => [
      timeS,
      ...points.map((_, other) => (other === line ? value : null)),
    ]),
  );
  rows.unshift([startS, ...points.map(() => null)]); // it may not be empty
  return rows.sort((a, b) => Number(a[0]) - Number(b[0]));
}
