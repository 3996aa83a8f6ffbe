// What lies behind the data in every plot on the time axis.

import { colour } from "page/parts/theme.js";

/** @import { dygraphs } from "dygraphs" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

/** A plot's area on its canvas, addressed by time. */
export class Surface {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {dygraphs.Area} area
   * @param {TimeAxis} axis
   */
  constructor(context, area, axis) {
    this.context = context;
    this.area = area;
    this.axis = axis;
  }

  /** @param {number} timeS Outside the range, it gives the edge. */
  x(timeS) {
    return this.area.x + this.area.w * Math.min(Math.max(this.axis.shareOf(timeS), 0), 1);
  }

  /**
   * However short the time, it is `leastPx` wide.
   * @param {Interval} interval
   * @param {string} colourName
   */
  band([from, to], colourName, top = this.area.y, height = this.area.h, leastPx = 2) {
    if (to >= this.axis.range[0] && from <= this.axis.range[1]) {
      this.context.fillStyle = colour(colourName);
      this.context.fillRect(
        this.x(from),
        top,
        Math.max(this.x(to) - this.x(from), leastPx),
        height,
      );
    }
  }

  /**
   * @param {number} timeS
   * @param {string} colourName
   * @param {number[]} dashes
   */
  rule(timeS, colourName, dashes) {
    const { context, area } = this;
    const x = Math.round(this.x(timeS)) + 0.5;
    context.save();
    context.strokeStyle = colour(colourName);
    context.lineWidth = 1;
    context.setLineDash(dashes);
    context.beginPath();
    context.moveTo(x, area.y);
    context.lineTo(x, area.y + area.h);
    context.stroke();
    context.restore();
  }
}

/** @param {Surface} surface */
export function drawBackdrop(surface) {
  const { axis, area } = surface;
  const { window, momentS } = axis.focus;
  if (window) {
    surface.band(window, "window");
  }
  const shown = axis.markers.filter(({ timeS }) => axis.isShown(timeS));
  for (const [kind, colourName, dashes] of /** @type {const} */ ([
    ["action", "faint", [1, 3]],
    ["stop", "muted", [5, 3]],
  ])) {
    const markers = shown.filter((marker) => marker.kind === kind);
    // Any more would hide the data.
    if (markers.length < area.w / 12) {
      markers.forEach(({ timeS }) => surface.rule(timeS, colourName, [...dashes]));
    }
  }
  if (momentS !== undefined && axis.isShown(momentS)) {
    surface.band([momentS, momentS], "moment", area.y, area.h, 1.5);
  }
}
