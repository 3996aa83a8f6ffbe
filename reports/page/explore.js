// The report of `explore`.

import { showCampaign } from "page/campaign/frame.js";
import { pageData } from "page/data/packing.js";
import { element } from "page/parts/dom.js";
import { counted, duration, wholeNumber } from "page/parts/format.js";
import { copyable, mark, table, tag } from "page/parts/widgets.js";

/** @type {SearchSummary} */
const summary = await pageData();

/** @param {SearchFailure} failure */
function failureCard(failure) {
  const shrinking = `Run ${failure.first_run}, shrunk from ${counted(failure.actions_before, "action")}`;
  return element(
    "details",
    { class: "card finding", open: "" },
    element(
      "summary",
      {},
      mark("failed"),
      element("span", { class: "claim" }, tag(failure.platform), failure.check),
      element("span", { class: "count" }, `in ${counted(failure.runs, "run")}`),
    ),
    element("p", { class: "message" }, failure.message),
    element("pre", { class: "message scenario" }, failure.scenario),
    element(
      "div",
      { class: "toolbar remark" },
      `${shrinking} to ${failure.actions}:`,
      element("a", { href: `./${failure.file}` }, failure.file),
      copyable(`steertwin ${failure.reproduce}`),
    ),
  );
}

/** @param {Record<string, number>} goals */
function reachedOf(goals) {
  const runs = Object.values(goals);
  return `${runs.filter(Boolean).length} of ${runs.length}`;
}

/** @param {number | undefined} runs */
function goalCell(runs) {
  if (runs === undefined) {
    return "";
  }
  return runs > 0 ? wholeNumber(runs) : element("b", { class: "missed" }, "never");
}

/**
 * What some platform missed comes first.
 * @param {GoalKind} kind
 * @param {string} heading
 * @param {string} caption
 */
function goalTable(kind, heading, caption) {
  const { platforms } = summary;
  /** @param {string} goal */
  const missed = (goal) => Number(platforms.some((each) => each[kind][goal] === 0));
  const goals = [...new Set(platforms.flatMap((each) => Object.keys(each[kind])))];
  /** @type {Record<string, (goal: string) => import("page/parts/dom.js").Child>} */
  const columns = { [heading]: (goal) => goal };
  for (const each of platforms) {
    columns[each.platform] = (goal) => goalCell(each[kind][goal]);
  }
  return table(
    caption,
    goals.toSorted((a, b) => missed(b) - missed(a) || a.localeCompare(b, "en")),
    columns,
  );
}

showCampaign(
  summary,
  table("What the search reached", summary.platforms, {
    Platform: ({ platform }) => platform,
    Runs: ({ cases }) => wholeNumber(cases),
    Failed: ({ failed, errors }) => wholeNumber(failed + errors),
    Simulated: ({ simulated_s }) => duration(simulated_s),
    Requirements: ({ requirements }) => reachedOf(requirements),
    Transitions: ({ transitions }) => reachedOf(transitions),
  }),
  ...summary.failures.map(failureCard),
  goalTable("requirements", "Requirement", "Runs that put each requirement to the test"),
  goalTable("transitions", "Transition", "Runs that made each transition"),
);
