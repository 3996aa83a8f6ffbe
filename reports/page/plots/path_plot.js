import { element } from "page/parts/dom.js";
import { colour, theme } from "page/parts/theme.js";
import { Chart, GUTTER_PX, chartOptions } from "page/plots/chart.js";

/** @import { Series } from "page/data/series.js" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

const LEFT_PX = 56;
const BOTTOM_PX = 17;
const LEAST_SPAN_M = 10;
const MOST_POINTS = 4000;

/** The car's path from above, to scale. The time on show is bold, and an arrow is at the cursor. */
export class PathPlot {
  #chart = new Chart(element("div", { class: "chart" }));
  #car = element("span", { class: "car" });
  /** @type {Dygraph | undefined} */
  #graph;
  #axis;
  #pose;
  #path;

  /**
   * @param {TimeAxis} axis
   * @param {{ x: Series, y: Series, heading?: Series }} pose
   * @param {string} remark
   * @param {AbortSignal} closed
   */
  constructor(axis, pose, remark, closed) {
    this.#axis = axis;
    this.#pose = pose;
    this.#path = this.#pointsIn(axis.extent);
    this.element = element(
      "section",
      { class: "card path" },
      element("header", {}, element("h2", {}, "Path from above"), element("span", {}, remark)),
      element("div", { class: "map", "aria-hidden": "true" }, this.#chart.box, this.#car),
    );
    axis.addEventListener("range", () => this.#draw());
    axis.addEventListener("cursor", () => this.#showCursor());
    theme.addEventListener("change", () => this.#draw(), { signal: closed });
    window.addEventListener("resize", () => this.#draw(), { signal: closed });
    closed.addEventListener("abort", () => this.#chart.destroy());
  }

  /** @param {number} timeS */
  #positionAt(timeS) {
    return { x: this.#pose.x.valueAt(timeS) ?? 0, y: this.#pose.y.valueAt(timeS) ?? 0 };
  }

  /** @param {Interval} interval */
  #pointsIn([from, to]) {
    const steps = Math.min(Math.ceil((to - from) / 0.02), MOST_POINTS);
    return Array.from({ length: steps + 1 }, (_, step) =>
      this.#positionAt(from + ((to - from) * step) / steps),
    );
  }

  /** With as many metres to a pixel on both axes. */
  #ranges() {
    const { clientWidth, clientHeight } = this.#chart.box;
    const sides = [
      { values: this.#path.map(({ x }) => x), px: clientWidth - LEFT_PX - GUTTER_PX.right },
      { values: this.#path.map(({ y }) => y), px: clientHeight - BOTTOM_PX },
    ].map(({ values, px }) => ({ low: Math.min(...values), high: Math.max(...values), px }));
    const metresPerPx = Math.max(
      ...sides.map(({ low, high, px }) => (1.2 * Math.max(high - low, LEAST_SPAN_M)) / px),
    );
    return sides.map(({ low, high, px }) => {
      const reach = (metresPerPx * px) / 2;
      return /** @type {[number, number]} */ ([(low + high) / 2 - reach, (low + high) / 2 + reach]);
    });
  }

  /** dygraphs draws the axes. Its own lines cannot double back, as a path does. */
  #draw() {
    const [across, up] = this.#ranges();
    const bold = this.#pointsIn(this.#axis.range);
    this.#graph = this.#chart.draw(
      across.map((x) => [x, null]),
      {
        ...chartOptions(LEFT_PX, { pixelsPerLabel: 45 }, { valueRange: up, pixelsPerLabel: 30 }),
        labels: ["x", "none"],
        dateWindow: across,
        underlayCallback: (context, _, graph) => {
          stroke(context, graph, this.#path, "faint", 1.5);
          stroke(context, graph, bold, "line-0", 3);
        },
      },
    );
    this.#showCursor();
  }

  #showCursor() {
    const timeS = this.#axis.cursorS;
    const { x, y } = this.#positionAt(timeS);
    const [left, top] = this.#graph?.toDomCoords(x, y) ?? [0, 0];
    const headingDeg = this.#pose.heading?.valueAt(timeS);
    this.#car.classList.toggle("pointed", headingDeg !== undefined);
    this.#car.style.transform = `translate(${left}px, ${top}px) rotate(${-(headingDeg ?? 0)}deg)`;
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Readonly<Dygraph>} graph
 * @param {{ x: number, y: number }[]} points
 * @param {string} colourName
 * @param {number} widthPx
 */
function stroke(context, graph, points, colourName, widthPx) {
  context.save();
  context.strokeStyle = colour(colourName);
  context.lineWidth = widthPx;
  context.lineJoin = "round";
  context.lineCap = "round";
  context.beginPath();
  for (const { x, y } of points) {
    context.lineTo(graph.toDomXCoord(x) ?? 0, graph.toDomYCoord(y) ?? 0);
  }
  context.stroke();
  context.restore();
}
