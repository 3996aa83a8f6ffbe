// How the pointer and the keyboard move the time axis.

import { GUTTER_PX } from "page/plots/chart.js";

/** @import { TimeAxis } from "page/plots/time_axis.js" */

const LEAST_DRAG_PX = 5;

export const GESTURES = {
  Click: "set the cursor",
  Drag: "zoom",
  "Shift-drag": "pan",
  "Ctrl-wheel, + and −": "zoom at the cursor",
  "Double-click, 0": "whole run",
  "← →": "move the cursor, further with Shift",
  "[ ]": "previous and next marker",
};

/**
 * While a drag selects, `area` has the style properties --drag-from and --drag-to.
 * @param {HTMLElement} area
 * @param {TimeAxis} axis
 */
export function followPointer(area, axis) {
  /** @type {{ x: number, share: number, range: Interval, pans: boolean } | undefined} */
  let drag;

  /** @param {MouseEvent} event */
  function shareAt(event) {
    const { left, width } = area.getBoundingClientRect();
    const share =
      (event.clientX - left - GUTTER_PX.left) / (width - GUTTER_PX.left - GUTTER_PX.right);
    return Math.min(Math.max(share, 0), 1);
  }

  /** @param {number} share */
  const timeAt = (share) => axis.range[0] + share * axis.spanS;

  /** @param {number[]} shares */
  function showSelection(...shares) {
    area.style.setProperty("--drag-from", String(Math.min(...shares)));
    area.style.setProperty("--drag-to", String(Math.max(...shares)));
  }

  function endDrag() {
    drag = undefined;
    showSelection(0);
  }

  area.addEventListener("pointerdown", (event) => {
    if (event.button === 0 && !(event.target instanceof HTMLButtonElement)) {
      drag = { x: event.clientX, share: shareAt(event), range: axis.range, pans: event.shiftKey };
      area.setPointerCapture(event.pointerId);
    }
  });
  area.addEventListener("pointermove", (event) => {
    if (drag?.pans) {
      const shiftS = (drag.share - shareAt(event)) * axis.spanS;
      axis.show([drag.range[0] + shiftS, drag.range[1] + shiftS]);
    } else if (drag) {
      showSelection(drag.share, shareAt(event));
    }
    axis.hover(timeAt(shareAt(event)));
  });
  area.addEventListener("pointerup", (event) => {
    if (drag && Math.abs(event.clientX - drag.x) < LEAST_DRAG_PX) {
      axis.pin(timeAt(drag.share));
    } else if (drag && !drag.pans) {
      const times = [drag.share, shareAt(event)].map(timeAt);
      axis.show([Math.min(...times), Math.max(...times)]);
    }
    endDrag();
  });
  area.addEventListener("pointercancel", endDrag);
  area.addEventListener("pointerleave", () => axis.hover(undefined));
  area.addEventListener("dblclick", () => axis.show(axis.extent));
  area.addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      axis.zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.4)));
    }
  });
}

/**
 * The keys work wherever the focus is, but in a field. Home and End need it on `area`.
 * @param {HTMLElement} area
 * @param {TimeAxis} axis
 * @param {AbortSignal} closed
 */
export function followKeys(area, axis, closed) {
  /** @param {{ timeS: number } | undefined} marker */
  const pinAt = (marker) => marker && axis.pin(marker.timeS);

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const stepS = axis.spanS / (event.shiftKey ? 10 : 100);
    /** @type {Record<string, () => void>} */
    const commands = {
      ArrowLeft: () => axis.pin(axis.cursorS - stepS),
      ArrowRight: () => axis.pin(axis.cursorS + stepS),
      Home: () => axis.pin(axis.extent[0]),
      End: () => axis.pin(axis.extent[1]),
      "+": () => axis.zoom(2),
      "=": () => axis.zoom(2),
      "-": () => axis.zoom(0.5),
      0: () => axis.show(axis.extent),
      "[": () => pinAt(axis.previousMarker),
      "]": () => pinAt(axis.nextMarker),
    };
    // Many keyboards need AltGr, which reads as Ctrl and Alt, for a bracket.
    const forBrowser =
      (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(event.key);
    const inField = event.target instanceof Element && event.target.matches("input, select");
    const scrolls = ["Home", "End"].includes(event.key) && event.target !== area;
    if (Object.hasOwn(commands, event.key) && !forBrowser && !inField && !scrolls) {
      event.preventDefault();
      commands[event.key]();
    }
  }

  document.addEventListener("keydown", onKey, { signal: closed });
}
