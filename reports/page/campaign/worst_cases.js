import { element } from "page/parts/dom.js";
import { counted, quantity } from "page/parts/format.js";
import { copyable, mark, table } from "page/parts/widgets.js";

/**
 * One check, with the cases in which it came off worst.
 * @param {SweepCheck} check
 * @param {Varied[]} varied
 */
export function worstCases(check, varied) {
  const title = check.name ? `${check.label}: ${check.name}` : check.label;
  const outcome = check.failed > 0 ? `failed in ${counted(check.failed, "case")}` : "always held";
  /** @type {Record<string, (each: WorstCase) => import("page/parts/dom.js").Child>} */
  const columns = {
    Case: ({ index }) => String(index),
    Platform: ({ platform }) => platform,
    Margin: ({ margin, error }) =>
      margin === null ? error || "none" : quantity(margin, check.margin_unit, 4),
  };
  // The blank keeps a variable from taking the place of another column, or from sorting as a number.
  varied.forEach(({ name }, place) => (columns[`${name} `] = ({ values }) => values[place]));
  columns.Replay = ({ reproduce }) => copyable(`steertwin ${reproduce}`);

  const heading = element(
    "summary",
    {},
    mark(check.failed > 0 ? "failed" : "passed"),
    element("span", { class: "claim" }, title),
    element("span", { class: "count" }, outcome),
  );
  return element(
    "details",
    { class: "card finding", open: check.failed > 0 ? "" : undefined },
    heading,
    check.worst.length > 0
      ? table(`The worst cases of ${check.label}`, check.worst, columns)
      : element("p", { class: "remark" }, "It is a plain yes or no, so it has no margin."),
  );
}
