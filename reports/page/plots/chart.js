// The look that every dygraph here has.

import { number } from "page/parts/format.js";
import { colour } from "page/parts/theme.js";

/** @import { dygraphs } from "dygraphs" */

/** The room beside a plot on the time axis. It is the same for all, so that they line up. */
export const GUTTER_PX = { left: 120, right: 12 };

const TICK_PX = 3;

/** @param {number | Date} value */
function tickLabel(value) {
  return number(Number(value), 12);
}

/**
 * dygraphs sets its labels as HTML, so text from a user's file may go into one only through this.
 * @param {string} text
 */
export function asLabel(text) {
  return Array.from(text, (character) => `&#${character.codePointAt(0)};`).join("");
}

/**
 * @param {number} leftPx
 * @param {dygraphs.PerAxisOptions} x
 * @param {dygraphs.PerAxisOptions} y
 * @returns {dygraphs.Options}
 */
export function chartOptions(leftPx, x, y) {
  const axis = {
    axisLabelFontSize: 11,
    axisLabelFormatter: tickLabel,
    axisLineColor: colour("line"),
    axisLineWidth: 1,
    axisTickSize: TICK_PX,
    gridLineColor: colour("grid"),
    gridLineWidth: 1,
  };
  return {
    axisTickSize: TICK_PX,
    highlightCircleSize: 0,
    interactionModel: {},
    legend: "never",
    rightGap: GUTTER_PX.right,
    axes: {
      x: { ...axis, pixelsPerLabel: 56, ...x },
      y: { ...axis, pixelsPerLabel: 14, axisLabelWidth: leftPx - 2 * TICK_PX, ...y },
    },
  };
}

/** A dygraph that is made when it is first drawn, by which time its box has a size. */
export class Chart {
  /** @type {Dygraph | undefined} */
  #graph;

  /** @param {HTMLElement} box */
  constructor(box) {
    this.box = box;
  }

  /**
   * @param {(number | null)[][]} rows
   * @param {dygraphs.Options} options
   */
  draw(rows, options) {
    const file = /** @type {dygraphs.DataArray} */ (rows);
    if (this.#graph) {
      this.#graph.resize();
      this.#graph.updateOptions({ ...options, file });
    } else {
      this.#graph = new Dygraph(this.box, file, options);
    }
    return this.#graph;
  }

  destroy() {
    this.#graph?.destroy();
    this.#graph = undefined;
  }
}
