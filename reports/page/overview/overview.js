import { verdictOf } from "page/data/verdicts.js";
import { runList } from "page/overview/run_list.js";
import { linkTo } from "page/parts/address.js";
import { element } from "page/parts/dom.js";
import { counted, duration, wholeNumber } from "page/parts/format.js";
import { banner } from "page/parts/widgets.js";

/** @import { Matrix } from "page/overview/matrix.js" */

/**
 * The verdict, over the list of runs or the requirements.
 * @param {Results} results
 * @param {Matrix} matrix
 * @param {URLSearchParams} place
 */
export function overview(results, matrix, place) {
  const content = place.get("view") === "requirements" ? matrix.render() : runList(results, place);
  return element("div", { class: "overview" }, verdictBanner(results, matrix), content);
}

/**
 * @param {Results} results
 * @param {Matrix} matrix
 */
function verdictBanner({ runs, platforms }, matrix) {
  const [failed, errors, passed] = ["failed", "error", "passed"].map(
    (verdict) => runs.filter((run) => verdictOf(run) === verdict).length,
  );
  const { applying, exercised } = matrix.counts();
  const totalS = runs.reduce((sum, run) => sum + (run.duration_s ?? 0), 0);
  const facts = [
    passed < runs.length && `${wholeNumber(passed)} passed`,
    failed > 0 && errors > 0 && `${wholeNumber(errors)} more could not run`,
    `${exercised} of ${counted(applying, "requirement")} exercised`,
    counted(Object.keys(platforms).length, "platform"),
    `${duration(totalS)} ${runs[0].log ? "recorded" : "simulated"}`,
  ];
  const all = counted(runs.length, "run");
  if (failed > 0) {
    return banner(
      "failed",
      `${wholeNumber(failed)} of ${counted(failed + passed, "run")} failed`,
      facts,
      brokenList(matrix),
    );
  }
  if (errors > 0) {
    return banner("error", `${wholeNumber(errors)} of ${all} ended in an error`, facts);
  }
  return banner("passed", `${runs.length > 1 ? "All " : ""}${all} passed`, facts);
}

/**
 * One cause often fails many runs, and this shows it.
 * @param {Matrix} matrix
 */
function brokenList(matrix) {
  const links = matrix.broken().map(({ id, runs }) => {
    const href = linkTo({ view: "runs", requirement: id, verdict: "failed" });
    return element("a", { class: "tag", href }, `${id} `, element("b", {}, wholeNumber(runs)));
  });
  return links.length > 0 && element("p", { class: "broken" }, "Runs that break", ...links);
}
