import {
  brokenAt,
  eventText,
  failuresOf,
  isStop,
  titleOf,
  verdictOf,
  worseFirst,
  worstCheckOf,
} from "page/data/verdicts.js";
import { amendPlace, linkTo } from "page/parts/address.js";
import { checkText, marginOf } from "page/parts/check_text.js";
import { element, fill } from "page/parts/dom.js";
import { counted, duration, instant, wholeNumber } from "page/parts/format.js";
import { dropdown, longList, mark, tag } from "page/parts/widgets.js";

const MOST_CHECKS_SHOWN = 3;
const VERDICTS = { "": "Any verdict", failed: "Failed", error: "Error", passed: "Passed" };

/** @typedef {{ text: string, platform: string, verdict: string, requirement: string }} Filter */
/** @typedef {{ run: Run, index: number, check?: Check }} Row */

/**
 * The runs, failures first, under their filters.
 * @param {Results} results
 * @param {URLSearchParams} place
 */
export function runList(results, place) {
  const names = (/** @type {object} */ byName) =>
    Object.fromEntries(Object.keys(byName).map((name) => [name, name]));
  const count = element("span", { class: "count", role: "status" });
  const list = element("div", { class: "card" });
  const search = element("input", {
    type: "search",
    "aria-label": "Filter by text",
    placeholder: "Filter by name, path, failure or cause",
    value: place.get("text") ?? "",
  });
  const platform = dropdown(
    "Platform",
    { "": "Any platform", ...names(results.platforms) },
    place.get("platform"),
    change,
  );
  const verdict = dropdown("Verdict", VERDICTS, place.get("verdict"), change);
  const requirement = dropdown(
    "Requirement",
    { "": "Any requirement", ...names(results.requirements) },
    place.get("requirement"),
    change,
  );

  function filter() {
    return {
      text: search.value,
      platform: platform.value,
      verdict: verdict.value,
      requirement: requirement.value,
    };
  }

  function show() {
    const rows = rowsFor(results.runs, filter());
    count.textContent = `${wholeNumber(rows.length)} of ${counted(results.runs.length, "run")}`;
    fill(
      list,
      rows.length > 0
        ? longList("runs", rows, rowOf)
        : element("p", { class: "remark" }, "No run matches."),
    );
  }

  function change() {
    amendPlace(filter());
    show();
  }

  search.addEventListener("input", change);
  show();
  return element(
    "section",
    { "aria-label": "Runs" },
    element("div", { class: "toolbar filters" }, search, platform, verdict, requirement, count),
    list,
  );
}

/** @param {Run} run */
function searchedText(run) {
  const failures = failuresOf(run).flatMap(({ requirement, name, message }) => [
    requirement,
    name,
    message,
  ]);
  const causes = new Set(run.events.filter(isStop).map(eventText));
  return [run.name, run.scenario, run.platform, run.error, ...failures, ...causes]
    .join("\n")
    .toLowerCase();
}

/**
 * @param {Run[]} runs
 * @param {Filter} filter
 * @returns {Row[]}
 */
function rowsFor(runs, { text, platform, verdict, requirement }) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const rank = (/** @type {Run} */ run) => ["failed", "error", "passed"].indexOf(verdictOf(run));
  return runs
    .map((run, index) => ({
      run,
      index,
      check: requirement ? worstCheckOf(run, requirement) : undefined,
    }))
    .filter(({ run }) => !platform || run.platform === platform)
    .filter(({ run }) => !verdict || verdictOf(run) === verdict)
    .filter(({ check }) => !requirement || check)
    .filter(({ run }) => words.every((word) => searchedText(run).includes(word)))
    .sort(
      (a, b) => (a.check && b.check && worseFirst(a.check, b.check)) || rank(a.run) - rank(b.run),
    );
}

/** @param {Row} row */
function rowOf({ run, index, check }) {
  const margin = check && marginOf(check);
  const length = run.duration_s === undefined ? "" : duration(run.duration_s);
  const heading = element(
    "a",
    { class: "run", href: linkTo({ run: index, check: check && run.checks.indexOf(check) }) },
    mark(verdictOf(run)),
    element("span", { class: "name" }, titleOf(run)),
    element("span", { class: "path" }, run.name ? run.scenario : ""),
    element("span", {}, run.platform && tag(run.platform)),
    element("span", { class: "figure" }, check ? margin && `margin ${margin}` : length),
  );
  return element("div", { class: verdictOf(run) }, heading, !run.passed && reasonsOf(run, index));
}

/**
 * @param {Run} run
 * @param {number} index
 */
function reasonsOf(run, index) {
  const failures = failuresOf(run);
  const links = failures.slice(0, MOST_CHECKS_SHOWN).map((check) => {
    const href = linkTo({ run: index, check: run.checks.indexOf(check) });
    return element("a", { class: "check", href }, ...checkText(check));
  });
  const leftOut = failures.length - links.length;
  const firstS = failures.length > 0 ? brokenAt(failures[0]) : Infinity;
  const stop = run.events.findLast((event) => event.time_s <= firstS && isStop(event));
  return element(
    "div",
    { class: "reasons" },
    run.error !== undefined && element("p", { class: "message" }, run.error),
    ...links,
    leftOut > 0 &&
      element("p", { class: "remark" }, `and ${counted(leftOut, "more failed check")}`),
    stop &&
      element(
        "p",
        { class: "remark" },
        `Before that, at ${instant(stop.time_s)}, ${eventText(stop)}`,
      ),
  );
}
