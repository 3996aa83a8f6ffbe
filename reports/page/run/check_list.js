import { failuresOf } from "page/data/verdicts.js";
import { checkText } from "page/parts/check_text.js";
import { button, element } from "page/parts/dom.js";
import { wholeNumber } from "page/parts/format.js";

/** A run's checks by status. Those that need no attention are folded away. */
export class CheckList {
  /** @type {Map<Check, HTMLButtonElement>} */
  #buttons = new Map();

  /**
   * @param {Run} run
   * @param {(check: Check) => void} onChoose
   */
  constructor(run, onChoose) {
    const having = (/** @type {Status} */ status) =>
      run.checks.filter((check) => check.status === status);
    const groups = [
      { title: "Failed", checks: failuresOf(run), open: true },
      { title: "Notes", checks: having("note"), open: run.passed },
      { title: "Passed", checks: having("passed"), open: run.passed && !run.log },
      { title: "Not exercised", checks: having("not_exercised"), open: false },
    ];
    const sections = groups
      .filter(({ checks }) => checks.length > 0)
      .map(({ title, checks, open }) => {
        const items = checks.map((check) => {
          const node = button({ class: "check" }, () => onChoose(check), ...checkText(check));
          this.#buttons.set(check, node);
          return element("li", {}, node);
        });
        return element(
          "details",
          { open: open ? "" : undefined },
          element(
            "summary",
            {},
            title,
            element("span", { class: "count" }, wholeNumber(checks.length)),
          ),
          element("ul", {}, ...items),
        );
      });
    this.element = element(
      "section",
      { class: "card checks", hidden: sections.length === 0 ? "" : undefined },
      element("h2", { class: "unseen" }, "Checks"),
      ...sections,
    );
  }

  /** @param {Check | undefined} chosen */
  markChosen(chosen) {
    for (const [check, node] of this.#buttons) {
      node.setAttribute("aria-pressed", String(check === chosen));
    }
    const node = chosen && this.#buttons.get(chosen);
    node?.closest("details")?.setAttribute("open", "");
    node?.scrollIntoView({ block: "nearest" });
  }
}
