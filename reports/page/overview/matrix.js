import { worseFirst } from "page/data/verdicts.js";
import { linkTo } from "page/parts/address.js";
import { marginOf } from "page/parts/check_text.js";
import { element } from "page/parts/dom.js";
import { wholeNumber } from "page/parts/format.js";
import { mark, table } from "page/parts/widgets.js";

/** @import { Child } from "page/parts/dom.js" */

/** What the runs of one platform show of one requirement. */
class Cell {
  /** @type {Map<number, Check>} The worst check of each run that put it to the test. */
  byRun = new Map();
  /** @type {Map<string, { run: number, index: number, check: Check }>} */
  leastMarginByUnit = new Map();

  /**
   * @param {Check} check
   * @param {number} run
   * @param {number} index
   */
  add(check, run, index) {
    const worst = this.byRun.get(run);
    if (!worst || worseFirst(check, worst) < 0) {
      this.byRun.set(run, check);
    }
    // A note's margin is that of a breach that was meant, or that the log cannot prove.
    if (check.margin !== undefined && check.status !== "note") {
      const unit = check.margin_unit ?? "";
      const least = this.leastMarginByUnit.get(unit);
      if (!least || worseFirst(check, least.check) < 0) {
        this.leastMarginByUnit.set(unit, { run, index, check });
      }
    }
  }

  /** @param {Status} status */
  count(status) {
    return [...this.byRun.values()].filter((check) => check.status === status).length;
  }

  /** @returns {Status} */
  get status() {
    return (
      /** @type {const} */ (["failed", "passed"]).find((status) => this.count(status) > 0) ?? "note"
    );
  }
}

/** The requirements by platform. */
export class Matrix {
  /** @type {Map<string, Cell>} */
  #cells = new Map();
  #results;

  /** @param {Results} results */
  constructor(results) {
    this.#results = results;
    results.runs.forEach(({ checks, platform }, run) => {
      checks.forEach((check, index) => {
        if (check.requirement && check.status !== "not_exercised") {
          const key = `${check.requirement} ${platform}`;
          const cell = this.#cells.get(key) ?? new Cell();
          this.#cells.set(key, cell);
          cell.add(check, run, index);
        }
      });
    });
  }

  /** How many requirements apply, and how many were put to the test, on any platform. */
  counts() {
    const ids = this.#requirements();
    return {
      applying: ids.length,
      exercised: ids.filter((id) => this.#cellsOf(id).length > 0).length,
    };
  }

  /** The requirements that failed, each with its number of runs. The commonest is first. */
  broken() {
    return this.#requirements()
      .map((id) => ({ id, runs: this.#failedRuns(id) }))
      .filter(({ runs }) => runs > 0)
      .sort((a, b) => b.runs - a.runs);
  }

  render() {
    const ids = this.#requirements().sort((a, b) => this.#failedRuns(b) - this.#failedRuns(a));
    /** @type {Record<string, (id: string) => Child>} */
    const columns = {
      Requirement: (id) =>
        element(
          "div",
          {},
          element("b", {}, id),
          element("span", {}, this.#results.requirements[id]),
        ),
    };
    for (const platform of Object.keys(this.#results.platforms)) {
      columns[platform] = (id) => this.#cellContent(id, platform);
    }
    const caption =
      "The runs that put each requirement to the test, and its worst margin in each unit";
    return element("section", { class: "matrix" }, table(caption, ids, columns));
  }

  #requirements() {
    const catalogs = Object.values(this.#results.platforms);
    return Object.keys(this.#results.requirements).filter(
      (id) =>
        catalogs.some(({ requirements }) => requirements.includes(id)) ||
        this.#cellsOf(id).length > 0,
    );
  }

  /** @param {string} id */
  #cellsOf(id) {
    return Object.keys(this.#results.platforms).flatMap(
      (platform) => this.#cells.get(`${id} ${platform}`) ?? [],
    );
  }

  /** @param {string} id */
  #failedRuns(id) {
    return this.#cellsOf(id).reduce((sum, cell) => sum + cell.count("failed"), 0);
  }

  /**
   * @param {string} id
   * @param {string} platform
   */
  #cellContent(id, platform) {
    const cell = this.#cells.get(`${id} ${platform}`);
    if (!cell) {
      const applies = this.#results.platforms[platform].requirements.includes(id);
      return (
        applies &&
        element("div", { class: "cell not-exercised" }, mark("not_exercised"), "not exercised")
      );
    }
    const counts = Object.entries({
      failed: cell.count("failed"),
      passed: cell.count("passed"),
      noted: cell.count("note"),
    })
      .filter(([, count]) => count > 0)
      .map(([word, count]) => `${wholeNumber(count)} ${word}`);
    const margins = [...cell.leastMarginByUnit.values()]
      .sort((a, b) => worseFirst(a.check, b.check))
      .map(({ run, index, check }) =>
        element("a", { href: linkTo({ run, check: index }), title: check.name }, marginOf(check)),
      );
    return element(
      "div",
      { class: `cell ${cell.status}` },
      mark(cell.status),
      element(
        "a",
        { href: linkTo({ view: "runs", requirement: id, platform }) },
        counts.join(", "),
      ),
      margins.length > 0 && element("span", { class: "margins" }, ...margins),
    );
  }
}
