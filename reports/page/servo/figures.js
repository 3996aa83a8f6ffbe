import { element } from "page/parts/dom.js";
import { mark } from "page/parts/widgets.js";

/** @param {AtSpeed} atSpeed */
export function speedName(atSpeed) {
  return `${atSpeed.speed_mps} m/s`;
}

/**
 * @param {FigureLayout} figure
 * @param {number | null} value
 */
function cellOf({ decimals, least }, value) {
  const met = value !== null && value >= (least ?? -Infinity);
  const goal = least !== null && mark(met ? "passed" : "failed");
  return element("td", {}, goal, value?.toFixed(decimals) ?? "–");
}

/**
 * @param {ExperimentLayout[]} layout
 * @param {AtSpeed[]} speeds
 */
export function figureTable(layout, speeds) {
  const headings = ["Figure", ...speeds.map(speedName)];
  const groups = layout.map(({ key, title, figures }) => {
    const rows = figures.map((figure) => {
      const goal = figure.least === null ? "" : `, at least ${figure.least}`;
      const unit = element("span", { class: "figure" }, ` ${figure.unit}${goal}`);
      const cells = speeds.map((atSpeed) => cellOf(figure, atSpeed[key][figure.key]));
      return element("tr", {}, element("th", { scope: "row" }, figure.label, unit), ...cells);
    });
    const span = { scope: "rowgroup", colspan: String(headings.length) };
    return element("tbody", {}, element("tr", {}, element("th", span, title)), ...rows);
  });
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  return element(
    "div",
    { class: "card scrolls servo-figures", tabindex: "0", role: "group", "aria-label": "Figures" },
    element("table", {}, element("thead", {}, head), ...groups),
  );
}

/**
 * The experiments that were cut short or did not settle.
 * @param {ExperimentLayout[]} layout
 * @param {AtSpeed[]} speeds
 */
export function problemList(layout, speeds) {
  const items = layout.flatMap(({ key, title }) =>
    speeds
      .filter((atSpeed) => atSpeed[key].problem)
      .map((atSpeed) => {
        const claim = element("span", { class: "claim" }, `${title}, at ${speedName(atSpeed)}`);
        const words = element("span", { class: "words" }, claim, atSpeed[key].problem);
        return element("li", { class: "check" }, mark("failed"), words);
      }),
  );
  return items.length > 0 && element("ul", { class: "card" }, ...items);
}
