import { button, element, fill } from "page/parts/dom.js";
import { instant } from "page/parts/format.js";
import { theme } from "page/parts/theme.js";
import { GUTTER_PX } from "page/plots/chart.js";
import { GESTURES, followKeys, followPointer } from "page/plots/gestures.js";
import { MarkerStrip } from "page/plots/marker_strip.js";

/** @import { LanePlot } from "page/plots/lane_plot.js" */
/** @import { LinePlot } from "page/plots/line_plot.js" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

/** Plots above each other on one time axis, with one cursor. */
export class PlotStack {
  /** @type {(LinePlot | LanePlot)[]} */
  #plots = [];
  #axis;
  #strips;
  #thinned = element("div", { class: "track" });
  #plotBox = element("div", {});
  #area;
  #cursorText = element("b", { class: "cursor-time" });
  #rangeText = element("span", { class: "range" });

  /**
   * @param {TimeAxis} axis
   * @param {AbortSignal} closed
   * @param {...HTMLElement} tools
   */
  constructor(axis, closed, ...tools) {
    this.#axis = axis;
    this.#strips = Object.entries({
      Actions: axis.markers.filter(({ kind }) => kind === "action"),
      Events: axis.markers.filter(({ kind }) => kind !== "action"),
    })
      .filter(([, markers]) => markers.length > 0)
      .map(([title, markers]) => new MarkerStrip(axis, title, markers));
    const thinning = { class: "strip thinning", title: "Only peaks and pulses are kept here" };
    this.#area = element(
      "div",
      { class: "stack", tabindex: "0", role: "application", "aria-label": "Plots" },
      ...this.#strips.map((strip) => strip.element),
      axis.thinned.length > 0 &&
        element("div", thinning, element("span", {}, "Thinned"), this.#thinned),
      this.#plotBox,
    );
    this.#area.style.setProperty("--gutter-left", `${GUTTER_PX.left}px`);
    this.#area.style.setProperty("--gutter-right", `${GUTTER_PX.right}px`);
    this.element = element(
      "section",
      { class: "card plots" },
      this.#toolbar(tools),
      this.#area,
      help(),
    );

    followPointer(this.#area, axis);
    followKeys(this.#area, axis, closed);
    axis.addEventListener("range", () => this.#draw());
    axis.addEventListener("cursor", () => this.#showCursor());
    theme.addEventListener("change", () => this.#draw(), { signal: closed });
    window.addEventListener("resize", () => this.#draw(), { signal: closed });
    closed.addEventListener("abort", () => this.setPlots([]));
  }

  /**
   * They are drawn with the next change of the range.
   * @param {(LinePlot | LanePlot)[]} plots
   */
  setPlots(plots) {
    this.#plots.forEach((plot) => plot.destroy());
    this.#plots = plots;
    fill(this.#plotBox, ...plots.map((plot) => plot.element));
  }

  focus() {
    this.#area.focus({ preventScroll: true });
  }

  /** @param {HTMLElement[]} tools */
  #toolbar(tools) {
    const axis = this.#axis;
    return element(
      "div",
      { class: "toolbar" },
      element("h2", { class: "unseen" }, "Plots"),
      this.#cursorText,
      this.#rangeText,
      button({ "aria-label": "Zoom in", title: "Zoom in" }, () => axis.zoom(2), "+"),
      button({ "aria-label": "Zoom out", title: "Zoom out" }, () => axis.zoom(0.5), "−"),
      button({}, () => axis.show(axis.extent), "Whole run"),
      ...tools,
    );
  }

  #draw() {
    const axis = this.#axis;
    this.#rangeText.textContent = `in ${axis.range[0].toFixed(3)} to ${instant(axis.range[1], 3)}`;
    this.#plots.forEach((plot) => plot.draw());
    this.#strips.forEach((strip) => strip.draw());
    fill(
      this.#thinned,
      ...axis.thinned.map((interval) => {
        const [from, to] = interval.map(
          (timeS) => 100 * Math.min(Math.max(axis.shareOf(timeS), 0), 1),
        );
        return element("span", { style: `left: ${from}%; width: ${to - from}%` });
      }),
    );
  }

  #showCursor() {
    const axis = this.#axis;
    this.#cursorText.textContent = instant(axis.cursorS);
    this.#area.style.setProperty("--cursor", String(axis.shareOf(axis.cursorS)));
    this.#area.classList.toggle("cursor-shown", axis.isShown(axis.cursorS));
    this.#plots.forEach((plot) => plot.showCursor());
  }
}

function help() {
  const items = Object.entries(GESTURES).map(([gesture, effect]) =>
    element("li", {}, element("kbd", {}, gesture), ` ${effect}`),
  );
  return element("ul", { class: "help" }, ...items);
}
