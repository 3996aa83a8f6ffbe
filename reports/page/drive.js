// The report of `replay` and of `fit`.

import { pageData } from "page/data/packing.js";
import { Series } from "page/data/series.js";
import { byId, element, fill } from "page/parts/dom.js";
import { unitText } from "page/parts/format.js";
import { startTheme } from "page/parts/theme.js";
import { banner, mark, table } from "page/parts/widgets.js";
import { LinePlot } from "page/plots/line_plot.js";
import { PlotStack } from "page/plots/plot_stack.js";
import { TimeAxis } from "page/plots/time_axis.js";

/** @param {DriveTable} table */
function tableOf({ title, rows: [headings, ...rows] }) {
  const columns = headings.map((heading, place) => [
    heading.replace("+/-", "±"),
    (/** @type {string[]} */ row) => unitText(row[place]) || "–",
  ]);
  return table(title, rows, Object.fromEntries(columns));
}

/** @param {string[]} notes */
function noteList(notes) {
  const items = notes.map((note) =>
    element("li", { class: "check" }, mark("note"), element("span", { class: "words" }, note)),
  );
  return items.length > 0 && element("ul", { class: "card" }, ...items);
}

/**
 * @param {DriveLine} line
 * @param {string} unit
 */
function seriesOf({ name, steps_us: stepsUs, values }, unit) {
  let timeUs = 0;
  const times = stepsUs.map((stepUs) => (timeUs += stepUs) / 1e6);
  return new Series(
    { name, unit },
    times,
    values.map((value) => value ?? NaN),
  );
}

/** @param {DrivePage} page */
function axisOf({ extent_s: extentS, held_back_from_s: heldBackS }) {
  if (heldBackS === null) {
    return new TimeAxis(extentS);
  }
  const text = "Held back from here: the fit has not seen this";
  const axis = new TimeAxis(extentS, [{ timeS: heldBackS, text, kind: "event" }]);
  axis.focus = { window: [heldBackS, extentS[1]] };
  return axis;
}

/** @type {DrivePage} */
const page = await pageData();
const axis = axisOf(page);
const stack = new PlotStack(axis, new AbortController().signal);

startTheme();
fill(
  byId("main"),
  element(
    "div",
    { class: "drive-view" },
    banner(page.failed ? "failed" : "note", page.verdict, page.facts),
    element("div", { class: "sidebar" }, noteList(page.notes), ...page.tables.map(tableOf)),
    stack.element,
  ),
);
stack.setPlots(
  page.plots.map((plot) => {
    const series = plot.lines.map((line) => seriesOf(line, plot.unit));
    return new LinePlot(axis, plot, { series, heightPx: plot.main ? 150 : 90 });
  }),
);
axis.show(axis.extent);
