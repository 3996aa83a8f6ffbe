import { button, element } from "page/parts/dom.js";
import { wholeNumber } from "page/parts/format.js";

/** @import { Child } from "page/parts/dom.js" */

// Each has its own shape, so that colour is never the only sign.
const MARKS = {
  passed: { sign: "✓", word: "Passed" },
  failed: { sign: "✕", word: "Failed" },
  error: { sign: "!", word: "Error" },
  note: { sign: "i", word: "Note" },
  not_exercised: { sign: "–", word: "Not exercised" },
};

/** @param {Status | Verdict} status */
export function mark(status) {
  const { sign, word } = MARKS[status];
  const className = `mark ${status.replace("_", "-")}`;
  return element("span", { class: className, role: "img", "aria-label": word }, sign);
}

/** @param {string} text */
export function tag(text) {
  return element("span", { class: "tag" }, text);
}

/**
 * The verdict at the top of a view.
 * @param {Verdict | "note"} verdict
 * @param {string} headline
 * @param {Child[]} facts
 * @param {...Child} aside
 */
export function banner(verdict, headline, facts, ...aside) {
  const items = facts.filter(Boolean).map((fact) => element("li", {}, fact));
  return element(
    "section",
    { class: `banner ${verdict}` },
    mark(verdict),
    element(
      "div",
      {},
      element("h1", { tabindex: "-1" }, headline),
      element("ul", { class: "facts" }, ...items),
    ),
    ...aside,
  );
}

/**
 * Shows its items a batch at a time, so that a list of any length opens at once.
 * @template Item
 * @param {string} className
 * @param {Item[]} items
 * @param {(item: Item) => HTMLElement} render
 */
export function longList(className, items, render, batch = 400) {
  const list = element("ul", { class: className });
  const more = button({ class: "more" }, showBatch);
  function showBatch() {
    const shown = list.childElementCount;
    list.append(
      ...items.slice(shown, shown + batch).map((item) => element("li", {}, render(item))),
    );
    const left = items.length - list.childElementCount;
    more.hidden = left === 0;
    more.textContent = `Show more (${wholeNumber(left)} left)`;
  }
  showBatch();
  return element("div", {}, list, more);
}

/**
 * @template Row
 * @param {string} caption
 * @param {Row[]} rows
 * @param {Record<string, (row: Row) => Child>} columns By heading. The first names the row.
 */
export function table(caption, rows, columns) {
  const [name, ...cells] = Object.values(columns);
  const headings = Object.keys(columns).map((text) => element("th", { scope: "col" }, text));
  const body = rows.map((row) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name(row)),
      ...cells.map((cell) => element("td", {}, cell(row))),
    ),
  );
  return element(
    "div",
    { class: "card scrolls", tabindex: "0", role: "group", "aria-label": caption },
    element(
      "table",
      {},
      element("caption", {}, caption),
      element("thead", {}, element("tr", {}, ...headings)),
      element("tbody", {}, ...body),
    ),
  );
}

/**
 * @param {string} label
 * @param {Record<string, string>} options Their words, by value.
 * @param {string | null} chosen
 * @param {(value: string) => void} onChange
 */
export function dropdown(label, options, chosen, onChange) {
  const select = element(
    "select",
    { "aria-label": label },
    ...Object.entries(options).map(([value, words]) => element("option", { value }, words)),
  );
  if (chosen !== null && Object.hasOwn(options, chosen)) {
    select.value = chosen;
  }
  select.addEventListener("change", () => onChange(select.value));
  return select;
}

/** @param {string} command */
export function copyable(command) {
  const code = element("code", { title: command }, command);
  const copy = button({ "aria-label": "Copy the command" }, async () => {
    getSelection()?.selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(command);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Press Ctrl-C"; // a page from plain HTTP has no clipboard
    }
  });
  copy.textContent = "Copy";
  return element("div", { class: "command" }, code, copy);
}
