import { element, fill } from "page/parts/dom.js";
import { instant } from "page/parts/format.js";

/** @import { Marker, TimeAxis } from "page/plots/time_axis.js" */

/** Markers nearer to each other than this share a label. */
const CROWDED_PX = 14;
const CHARACTER_PX = 6.4;
const MOST_IN_TOOLTIP = 12;

/** The labels of markers, above the plots. They take two rows, and give way to each other. */
export class MarkerStrip {
  #axis;
  #markers;
  #track = element("div", { class: "track" });

  /**
   * @param {TimeAxis} axis
   * @param {string} title
   * @param {Marker[]} markers
   */
  constructor(axis, title, markers) {
    this.#axis = axis;
    this.#markers = markers;
    // The list beside the plots has the same for a screen reader.
    const attributes = { class: "strip", "aria-hidden": "true" };
    this.element = element("div", attributes, element("span", {}, title), this.#track);
  }

  draw() {
    const widthPx = this.#track.clientWidth;
    /** @type {{ node?: HTMLElement, x: number, endX: number }[]} */
    const rows = [0, 1].map(() => ({ x: -Infinity, endX: 0 }));
    const nodes = this.#groups(widthPx).map(({ x, markers }) => {
      const node = labelOf(markers);
      const wantedPx = node.textContent.length * CHARACTER_PX + 12;
      const row =
        rows.find(({ endX }) => endX <= x) ?? (rows[0].x <= rows[1].x ? rows[0] : rows[1]);
      if (row.node && row.endX > x) {
        row.node.style.maxWidth = `${x - row.x - 3}px`;
      }
      const flipped = wantedPx > widthPx - x && x - row.endX > widthPx - x;
      node.classList.toggle("flipped", flipped);
      node.style[flipped ? "right" : "left"] = `${flipped ? widthPx - x - 1 : x}px`;
      node.style.maxWidth = `${flipped ? x - row.endX : widthPx - x}px`;
      node.style.top = `${50 * rows.indexOf(row)}%`;
      Object.assign(row, { node, x, endX: flipped ? x : x + wantedPx });
      return node;
    });
    fill(this.#track, ...nodes);
  }

  /** @param {number} widthPx */
  #groups(widthPx) {
    /** @type {{ x: number, markers: Marker[] }[]} */
    const groups = [];
    for (const marker of this.#markers.filter(({ timeS }) => this.#axis.isShown(timeS))) {
      const x = this.#axis.shareOf(marker.timeS) * widthPx;
      const last = groups.at(-1);
      if (last && x - last.x < CROWDED_PX) {
        last.markers.push(marker);
      } else {
        groups.push({ x, markers: [marker] });
      }
    }
    return groups;
  }
}

/** @param {Marker[]} markers */
function labelOf(markers) {
  const chief = markers.find(({ kind }) => kind === "stop") ?? markers[0];
  const title = markers
    .slice(0, MOST_IN_TOOLTIP)
    .map(({ timeS, text }) => `${instant(timeS)}  ${text}`)
    .join("\n");
  const count = markers.length > 1 && element("i", {}, `${markers.length}`);
  return element("span", { class: `marker ${chief.kind}`, title }, count, chief.text);
}
