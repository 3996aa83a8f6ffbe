import { element } from "page/parts/dom.js";
import { quantity } from "page/parts/format.js";
import { CurvePlot, ticksAt } from "page/plots/curve_plot.js";
import { speedName } from "page/servo/figures.js";

/** @type {Record<string, { gain_db: number[], phase_deg: number[] }>} */
const LEVELS = {
  tracking: { gain_db: [-3], phase_deg: [] },
  loop: { gain_db: [0], phase_deg: [-180, -540, -900] },
};

/**
 * @param {number[]} frequenciesHz
 * @returns {import("page/plots/curve_plot.js").Across}
 */
function frequencyAxis(frequenciesHz) {
  const decades = [0.1, 1, 10].flatMap((decade) => [decade, 2 * decade, 5 * decade]);
  return {
    places: frequenciesHz,
    nameOf: (row) => quantity(frequenciesHz[row], "Hz", 3),
    options: { logscale: true, ticker: (low, high) => ticksAt(decades, low, high) },
  };
}

/** The Bode plot of one experiment, with a curve for each speed. */
export class ResponseCard {
  #plots;

  /**
   * @param {ExperimentLayout} experiment
   * @param {AtSpeed[]} speeds
   */
  constructor({ key, title }, speeds) {
    const [frequenciesHz] = speeds
      .map((atSpeed) => atSpeed[key].response?.frequency_hz ?? [])
      .sort((a, b) => b.length - a.length);
    /** @param {"gain_db" | "phase_deg"} part */
    const curvesOf = (part) => ({
      across: frequencyAxis(frequenciesHz),
      levels: LEVELS[key][part],
      curves: speeds.map((atSpeed) => ({
        name: speedName(atSpeed),
        values: atSpeed[key].response?.[part] ?? [],
      })),
    });
    this.#plots = [
      new CurvePlot({ title: "Gain", unit: "dB", ...curvesOf("gain_db") }),
      new CurvePlot({ title: "Phase", unit: "deg", tickStep: 90, ...curvesOf("phase_deg") }),
    ];
    this.element = element(
      "section",
      { class: "card" },
      element("header", {}, element("h2", {}, title), element("span", {}, "frequency in Hz")),
      ...this.#plots.map((plot) => plot.element),
    );
  }

  draw() {
    this.#plots.forEach((plot) => plot.draw());
  }
}
