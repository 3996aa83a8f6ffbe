import { element, fill } from "page/parts/dom.js";
import { colour } from "page/parts/theme.js";
import { TimePlot } from "page/plots/time_plot.js";

/** @import { Surface } from "page/plots/backdrop.js" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

/**
 * @typedef {object} Lane
 * @property {string} label Ours, never a user's.
 * @property {"active" | "alarm" | "neutral"} tone
 * @property {{ interval: Interval, text?: string }[]} bars In the order of their starts.
 * @property {string[]} signals Those that it shows.
 * @property {boolean} [instants] Its bars have no length, and mean nothing in a thinned time.
 */

const LANE_PX = 17;
const AXIS_PX = 17;

/** Flags, faults and frames, each on a lane of its own. The legend names those that are set. */
export class LanePlot extends TimePlot {
  #lanes;
  #named;

  /**
   * @param {TimeAxis} axis
   * @param {Lane[]} lanes
   * @param {string[]} named The signals of the chosen check.
   */
  constructor(axis, lanes, named) {
    super(axis, { title: "State" }, lanes.length * LANE_PX + AXIS_PX);
    this.#lanes = lanes;
    this.#named = lanes.map(({ signals }) => signals.some((name) => named.includes(name)));
    this.element.classList.add("lanes");
  }

  showCursor() {
    const timeS = this.axis.cursorS;
    const set = this.#lanes.flatMap(({ label, bars, instants }) =>
      bars
        .filter(({ interval }) => !instants && interval[0] <= timeS && timeS < interval[1])
        .map(({ text }) => text ?? label),
    );
    fill(this.legend, element("li", {}, "set:", element("b", {}, set.join(", ") || "nothing")));
  }

  draw() {
    const count = this.#lanes.length;
    const ticks = this.#lanes.map(({ label }, index) => ({
      v: count - index - 0.5,
      label: this.#named[index] ? `<mark>${label}</mark>` : label,
    }));
    this.drawChart(
      this.axis.range.map((timeS) => [timeS, null]),
      { labels: ["time", "none"] },
      { valueRange: [0, count], drawGrid: false, ticker: () => ticks },
      (surface) => this.#lanes.forEach((lane, index) => drawLane(surface, lane, index)),
    );
  }
}

/**
 * @param {Surface} surface
 * @param {Lane} lane
 * @param {number} index
 */
function drawLane(surface, { bars, tone, instants }, index) {
  const { context, axis, area } = surface;
  const top = area.y + index * LANE_PX + 2;
  const height = LANE_PX - 4;
  surface.band(axis.range, "line", top + (height - 1) / 2, 1);
  const shown = bars.filter(
    ({ interval }) => interval[1] >= axis.range[0] && interval[0] <= axis.range[1],
  );
  for (const { interval } of shown) {
    surface.band(interval, `lane-${tone}`, top, height, instants ? 1.5 : 2);
  }
  for (const interval of instants ? axis.thinned : []) {
    surface.band(interval, "line", top, height);
  }
  context.font = `600 10px ${getComputedStyle(document.body).fontFamily}`;
  context.textBaseline = "middle";
  context.fillStyle = colour("on-lane");
  let freeFromX = area.x;
  for (const { interval, text } of shown.filter((bar) => bar.text)) {
    const x = Math.max(surface.x(interval[0]), freeFromX) + 4;
    const endX = x + context.measureText(text ?? "").width + 4;
    if (endX <= surface.x(interval[1])) {
      context.fillText(text ?? "", x, top + height / 2 + 0.5);
      freeFromX = endX;
    }
  }
}
