import { button, element } from "page/parts/dom.js";
import { Surface, drawBackdrop } from "page/plots/backdrop.js";
import { Chart, GUTTER_PX, chartOptions } from "page/plots/chart.js";

/** @import { dygraphs } from "dygraphs" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

/**
 * @typedef {object} Heading
 * @property {string} title
 * @property {boolean} [named] The chosen check names its signals.
 * @property {() => void} [onRemove]
 */

/** The frame of a plot on the time axis: its heading, its legend and its dygraph. */
export class TimePlot {
  legend = element("ul", { class: "legend" });
  #chart;

  /**
   * @param {TimeAxis} axis
   * @param {Heading} heading
   * @param {number} heightPx
   */
  constructor(axis, { title, named, onRemove }, heightPx) {
    this.axis = axis;
    const box = element("div", { class: "chart", "aria-hidden": "true" });
    box.style.height = `${heightPx}px`;
    this.#chart = new Chart(box);
    const remove = { class: "remove", "aria-label": `Remove ${title}`, title: "Remove" };
    this.element = element(
      "figure",
      { class: named ? "plot named" : "plot", "aria-label": title },
      element(
        "figcaption",
        {},
        element("h3", {}, title),
        this.legend,
        onRemove && button(remove, onRemove, "✕"),
      ),
      box,
    );
  }

  get widthPx() {
    return Math.max(this.#chart.box.clientWidth - GUTTER_PX.left - GUTTER_PX.right, 1);
  }

  /**
   * @param {(number | null)[][]} rows
   * @param {dygraphs.Options} options
   * @param {dygraphs.PerAxisOptions} y
   * @param {(surface: Surface, graph: Readonly<Dygraph>) => void} underlay
   */
  drawChart(rows, options, y, underlay) {
    this.#chart.draw(rows, {
      ...chartOptions(GUTTER_PX.left, {}, y),
      ...options,
      dateWindow: this.axis.range,
      underlayCallback: (context, area, graph) => {
        const surface = new Surface(context, area, this.axis);
        context.save();
        drawBackdrop(surface);
        underlay(surface, graph);
        context.restore();
      },
    });
  }

  destroy() {
    this.#chart.destroy();
  }
}
