// The report of `servo`.

import { pageData } from "page/data/packing.js";
import { byId, element, fill } from "page/parts/dom.js";
import { startTheme } from "page/parts/theme.js";
import { banner, tag } from "page/parts/widgets.js";
import { figureTable, problemList } from "page/servo/figures.js";
import { ResponseCard } from "page/servo/response_card.js";
import { traceCard } from "page/servo/trace_card.js";

/** @type {ServoPage} */
const { verdict, layout, analysis } = await pageData();
const facts = [
  tag(analysis.platform),
  analysis.controller ?? "the built-in servo",
  "measured in the whole simulation, on the true angle",
];
const responses = layout
  .filter(({ key }) => analysis.speeds.some((atSpeed) => atSpeed[key].response))
  .map((experiment) => new ResponseCard(experiment, analysis.speeds));
const traces = traceCard(layout, analysis.speeds);

startTheme();
fill(
  byId("main"),
  element(
    "div",
    { class: "servo-view" },
    banner(analysis.passed ? "passed" : "failed", verdict, facts),
    element(
      "div",
      { class: "sidebar" },
      problemList(layout, analysis.speeds),
      figureTable(layout, analysis.speeds),
    ),
    element("div", { class: "curves" }, ...responses.map((card) => card.element), traces.element),
  ),
);
responses.forEach((card) => card.draw());
traces.show();
