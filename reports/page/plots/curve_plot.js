import { element } from "page/parts/dom.js";
import { number } from "page/parts/format.js";
import { colour, theme } from "page/parts/theme.js";
import { Chart, chartOptions } from "page/plots/chart.js";
import { penFor, strokeLevels, swatch } from "page/plots/pens.js";

/** @import { dygraphs } from "dygraphs" */

/**
 * @typedef {object} Across The horizontal axis.
 * @property {number[]} places Of the rows.
 * @property {(row: number) => string} nameOf
 * @property {dygraphs.PerAxisOptions} options
 * @property {[number, number]} [extent]
 */

/**
 * @typedef {object} Curves
 * @property {string} title
 * @property {string} unit
 * @property {Across} across
 * @property {{ name: string, values: (number | null)[] }[]} curves They may end early.
 * @property {number[]} levels Marked by a line across.
 * @property {(value: number) => string} [reading]
 * @property {number} [tickStep]
 * @property {dygraphs.Options} [options]
 */

const LEFT_PX = 46;

/**
 * @param {number[]} values
 * @param {number} low
 * @param {number} high
 */
export function ticksAt(values, low, high) {
  return values.filter((v) => low <= v && v <= high).map((v) => ({ v, label: number(v) }));
}

/** Curves over an axis other than time, with their values at the pointer in the legend. */
export class CurvePlot {
  #chart = new Chart(element("div", { class: "chart", "aria-hidden": "true" }));
  #pointed = element("b", {});
  #destroyed = new AbortController();
  #design;
  #readings;

  /** @param {Curves} design */
  constructor(design) {
    this.#design = design;
    this.#readings = design.curves.map(() => element("b", {}));
    const items = design.curves.map(({ name }, index) => {
      const { colourName, dashes } = penFor(index);
      return element("li", {}, swatch(colourName, dashes), name, this.#readings[index]);
    });
    const legend = element("ul", { class: "legend" }, ...items, element("li", {}, this.#pointed));
    const title = design.unit ? `${design.title}, ${design.unit}` : design.title;
    this.element = element(
      "figure",
      { class: "plot curve", "aria-label": title },
      element("figcaption", {}, element("h3", {}, title), legend),
      this.#chart.box,
    );
    theme.addEventListener("change", () => this.#chart.box.isConnected && this.draw(), {
      signal: this.#destroyed.signal,
    });
  }

  destroy() {
    this.#destroyed.abort();
    this.#chart.destroy();
  }

  draw() {
    const { across, curves, levels, tickStep, options } = this.#design;
    const labels = curves.map((_, index) => `line ${index}`);
    const pens = labels.map((label, index) => {
      const { colourName, dashes } = penFor(index);
      return [label, { color: colour(colourName), strokePattern: dashes, strokeWidth: 1.75 }];
    });
    /** @type {dygraphs.PerAxisOptions} */
    const y = {};
    if (tickStep) {
      const steps = Array.from({ length: 80 }, (_, index) => (4 - index) * tickStep);
      y.ticker = (low, high) => ticksAt(steps, low, high);
    }
    this.#chart.draw(
      across.places.map((x, row) => [x, ...curves.map(({ values }) => values[row] ?? null)]),
      {
        ...chartOptions(LEFT_PX, across.options, y),
        ...options,
        dateWindow: across.extent,
        labels: ["x", ...labels],
        series: Object.fromEntries(pens),
        highlightCircleSize: 3,
        highlightCallback: (_event, _x, _points, row) => this.#showRow(row),
        unhighlightCallback: () => this.#showRow(-1),
        underlayCallback: (context, area, graph) => {
          context.save();
          context.beginPath();
          context.rect(area.x, area.y, area.w, area.h);
          context.clip();
          strokeLevels(context, area, graph, levels);
          context.restore();
        },
      },
    );
  }

  /** @param {number} row */
  #showRow(row) {
    const { across, curves, reading = (value) => value.toFixed(1) } = this.#design;
    this.#pointed.textContent = row < 0 ? "" : `at ${across.nameOf(row)}`;
    curves.forEach(({ values }, index) => {
      const value = values[row] ?? null;
      this.#readings[index].textContent = value === null ? "" : reading(value);
    });
  }
}
