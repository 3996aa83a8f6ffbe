import { element, fill } from "page/parts/dom.js";
import { number } from "page/parts/format.js";
import { dropdown } from "page/parts/widgets.js";
import { asLabel } from "page/plots/chart.js";
import { CurvePlot } from "page/plots/curve_plot.js";

const MOST_TICKS = 7;
const POINTS = { drawPoints: true, pointSize: 2.5, rightGap: 28 };
const STATISTICS = { least: "Least margin", mean: "Mean margin" };

/**
 * A bin's row lies at its number. Ticks mark the values, or else the edges between the bins.
 * @param {Varied} varied
 * @returns {import("page/plots/curve_plot.js").Across}
 */
function binAxis({ bins, edges }) {
  const marks = edges.length
    ? edges.map((edge, place) => ({ v: place - 0.5, text: number(edge, 12) }))
    : bins.map((text, place) => ({ v: place, text }));
  const longest = Math.max(...marks.map(({ text }) => text.length));
  const every = Math.ceil(marks.length / (MOST_TICKS * (longest > 4 ? 1 : 2)));
  const ticks = marks
    .filter((_, place) => place % every === 0)
    .map(({ v, text }) => ({ v, label: asLabel(text) }));
  const overhang = 0.5 + (edges.length ? 0.03 * bins.length : 0);
  return {
    places: bins.map((_, place) => place),
    nameOf: (row) => bins[row],
    options: { ticker: () => ticks, axisLabelWidth: Math.min(8 * longest, 90) },
    extent: [-overhang, bins.length - 1 + overhang],
  };
}

/** The pass rate and one expectation's margin against each varied name, a curve for each platform. */
export class VariedCards {
  /** @type {CurvePlot[]} */
  #plots = [];
  #summary;
  #expectation;
  #statistic;
  #cards = element("div", { class: "varied" });

  /** @param {SweepSummary} summary */
  constructor(summary) {
    this.#summary = summary;
    const plotted = summary.checks
      .slice(0, summary.varied[0].margins.length)
      .map((check, place) => ({ ...check, place: String(place) }))
      .filter(({ worst }) => worst.some(({ margin }) => margin !== null));
    const names = plotted.map(({ place, label, name }) => [place, `${label}: ${name}`]);
    const [gravest] = plotted.toSorted((a, b) => b.failed - a.failed);
    const draw = () => this.draw();
    this.#expectation = dropdown("Expectation", Object.fromEntries(names), gravest?.place, draw);
    this.#statistic = dropdown("Statistic", STATISTICS, null, draw);
    const choices = element("div", { class: "toolbar" }, this.#statistic, "of", this.#expectation);
    this.element = element("div", { class: "sidebar" }, plotted.length > 0 && choices, this.#cards);
  }

  /** Call it once the element is in the page. */
  draw() {
    const plots = this.#summary.varied.map((varied) => [
      this.#passPlot(varied),
      ...(this.#expectation.value ? [this.#marginPlot(varied)] : []),
    ]);
    const cards = this.#summary.varied.map(({ name, unit }, place) =>
      element(
        "section",
        { class: "card" },
        element("header", {}, element("h2", {}, name), element("span", {}, unit)),
        ...plots[place].map((plot) => plot.element),
      ),
    );
    this.#plots.forEach((plot) => plot.destroy());
    this.#plots = plots.flat();
    fill(this.#cards, ...cards);
    this.#plots.forEach((plot) => plot.draw());
  }

  /** @param {Binned<number | null>} values */
  #curves(values) {
    return this.#summary.platforms.map(({ platform }, at) => ({
      name: platform,
      values: values[at],
    }));
  }

  /** @param {Varied} varied */
  #passPlot(varied) {
    const rates = varied.cases.map((bins, platform) =>
      bins.map((cases, bin) => (cases > 0 ? (100 * varied.passed[platform][bin]) / cases : null)),
    );
    return new CurvePlot({
      title: "Passed",
      unit: "%",
      across: binAxis(varied),
      curves: this.#curves(rates),
      levels: [],
      tickStep: 25,
      options: { ...POINTS, valueRange: [-6, 106] },
    });
  }

  /** @param {Varied} varied */
  #marginPlot(varied) {
    const place = Number(this.#expectation.value);
    const statistic = /** @type {keyof STATISTICS} */ (this.#statistic.value);
    return new CurvePlot({
      title: STATISTICS[statistic],
      unit: this.#summary.checks[place].margin_unit,
      across: binAxis(varied),
      curves: this.#curves(varied.margins[place][statistic]),
      levels: [0],
      reading: (margin) => number(margin, 4),
      options: { ...POINTS, includeZero: true, yRangePad: 8 },
    });
  }
}
