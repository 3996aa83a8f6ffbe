import { element } from "page/parts/dom.js";
import { instant, quantity } from "page/parts/format.js";
import { mark, tag } from "page/parts/widgets.js";

/** @param {Check} check */
export function marginOf({ margin, margin_unit: unit }) {
  return margin === undefined ? undefined : quantity(margin, unit, 3);
}

/**
 * The content of a link or a button that stands for a check.
 * @param {Check} check
 */
export function checkText(check) {
  const margin = marginOf(check);
  const figures = [
    check.time_s !== undefined && `at ${instant(check.time_s)}`,
    margin && `margin ${margin}`,
  ].filter(Boolean);
  return [
    mark(check.status),
    element(
      "span",
      { class: "words" },
      element("span", { class: "claim" }, check.requirement && tag(check.requirement), check.name),
      element("span", { class: "evidence" }, check.message),
      figures.length > 0 && element("span", { class: "figures" }, figures.join(" · ")),
    ),
  ];
}
