import { element } from "page/parts/dom.js";
import { colour } from "page/parts/theme.js";

// Lines differ in their dashes too, so that colour is never the only sign.
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];
export const LIMIT_DASHES = [3, 3];

/**
 * @param {string} colourName
 * @param {number[]} dashes
 */
export function swatch(colourName, dashes) {
  const stops = dashes.map((length, index) => {
    const end = dashes.slice(0, index + 1).reduce((sum, each) => sum + each);
    return `${index % 2 === 0 ? "currentcolor" : "transparent"} ${end - length}px ${end}px`;
  });
  const node = element("span", { class: "swatch" });
  node.style.color = `var(--${colourName})`;
  node.style.background = stops.length ? `repeating-linear-gradient(90deg, ${stops})` : "";
  return node;
}

/** @param {number} index */
export function penFor(index) {
  return { colourName: `line-${index % DASHES.length}`, dashes: DASHES[index % DASHES.length] };
}

/**
 * Lines across a plot, at limits or other levels that matter.
 * @param {CanvasRenderingContext2D} context
 * @param {{ x: number, w: number }} area
 * @param {Readonly<Dygraph>} graph
 * @param {number[]} levels
 */
export function strokeLevels(context, area, graph, levels) {
  context.strokeStyle = colour("limit");
  context.lineWidth = 1.25;
  context.setLineDash(LIMIT_DASHES);
  context.beginPath();
  for (const level of levels) {
    const y = graph.toDomYCoord(level) ?? 0;
    context.moveTo(area.x, y);
    context.lineTo(area.x + area.w, y);
  }
  context.stroke();
}
