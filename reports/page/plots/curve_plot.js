import { element } from "page/parts/dom.js";
import { number, quantity } from "page/parts/format.js";
import { colour, theme } from "page/parts/theme.js";
import { Chart, chartOptions } from "page/plots/chart.js";
import { penFor, strokeLevels, swatch } from "page/plots/pens.js";

/** @import { dygraphs } from "dygraphs" */

/**
 * @typedef {object} Curves
 * @property {string} title
 * @property {string} unit
 * @property {number[]} frequenciesHz
 * @property {{ name: string, values: number[] }[]} curves They may end early.
 * @property {number[]} levels Marked by a line across.
 * @property {number} [tickStep]
 */

const LEFT_PX = 46;

/**
 * @param {number[]} values
 * @param {number} low
 * @param {number} high
 */
function ticksAt(values, low, high) {
  return values.filter((v) => low <= v && v <= high).map((v) => ({ v, label: number(v) }));
}

/** Curves over a logarithmic axis of frequency, with their values at the pointer in the legend. */
export class CurvePlot {
  #chart = new Chart(element("div", { class: "chart", "aria-hidden": "true" }));
  #pointed = element("b", {});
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
    const title = `${design.title}, ${design.unit}`;
    this.element = element(
      "figure",
      { class: "plot curve", "aria-label": title },
      element("figcaption", {}, element("h3", {}, title), legend),
      this.#chart.box,
    );
    theme.addEventListener("change", () => this.#chart.box.isConnected && this.draw());
  }

  draw() {
    const { frequenciesHz, curves, levels, tickStep } = this.#design;
    const labels = curves.map((_, index) => `line ${index}`);
    const pens = labels.map((label, index) => {
      const { colourName, dashes } = penFor(index);
      return [label, { color: colour(colourName), strokePattern: dashes, strokeWidth: 1.75 }];
    });
    const decades = [0.1, 1, 10].flatMap((decade) => [decade, 2 * decade, 5 * decade]);
    /** @type {dygraphs.PerAxisOptions} */
    const x = { logscale: true, ticker: (low, high) => ticksAt(decades, low, high) };
    /** @type {dygraphs.PerAxisOptions} */
    const y = {};
    if (tickStep) {
      const steps = Array.from({ length: 80 }, (_, index) => (4 - index) * tickStep);
      y.ticker = (low, high) => ticksAt(steps, low, high);
    }
    this.#chart.draw(
      frequenciesHz.map((hz, row) => [hz, ...curves.map(({ values }) => values[row] ?? null)]),
      {
        ...chartOptions(LEFT_PX, x, y),
        labels: ["Hz", ...labels],
        series: Object.fromEntries(pens),
        highlightCircleSize: 3,
        highlightCallback: (_event, _hz, _points, row) => this.#showRow(row),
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
    const { frequenciesHz, curves } = this.#design;
    this.#pointed.textContent = row < 0 ? "" : `at ${quantity(frequenciesHz[row], "Hz", 3)}`;
    curves.forEach(({ values }, index) => {
      this.#readings[index].textContent = values[row]?.toFixed(1) ?? "";
    });
  }
}
