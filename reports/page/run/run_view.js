import { Recording } from "page/data/recording.js";
import { failuresOf } from "page/data/verdicts.js";
import { amendPlace } from "page/parts/address.js";
import { element, fill } from "page/parts/dom.js";
import { CheckList } from "page/run/check_list.js";
import { runBanner } from "page/run/run_banner.js";
import { RunPlots } from "page/run/run_plots.js";
import { trafficTables } from "page/run/tables.js";
import { timelineList, timelineOf } from "page/run/timeline.js";

/** @param {Run} run */
function whyNoPlots(run) {
  if (!run.platform) {
    return undefined;
  }
  const reason = run.files.can_log
    ? "The report had no room left for this run's plots. Run it alone, by the command above."
    : "This run was not traced, so it has no plots. The command above gives them.";
  return element("p", { class: "card remark plots" }, reason);
}

/**
 * Shows one run. It opens on the check in the address, or else on its first failure.
 * @param {HTMLElement} main
 * @param {Results} results
 * @param {number} index
 * @param {URLSearchParams} place
 * @param {AbortSignal} closed
 */
export async function showRun(main, results, index, place, closed) {
  const run = results.runs[index];
  const catalog = results.platforms[run.platform ?? ""];
  const recording = run.plots && (await Recording.open(run.plots, catalog));
  if (closed.aborted) {
    return;
  }
  const entries = timelineOf(run);
  const plots = recording && new RunPlots(run, recording, entries, closed);
  const checks = new CheckList(run, (check) => {
    amendPlace({ run: index, check: run.checks.indexOf(check) });
    choose(check);
  });

  /** @param {Check | undefined} check */
  function choose(check) {
    checks.markChosen(check);
    plots?.showCheck(check);
  }

  const timeline = run.platform && timelineList(run, entries, (entry) => plots?.showEntry(entry));
  fill(
    main,
    element(
      "div",
      { class: "run-view" },
      runBanner(results.runs, index),
      run.error !== undefined && element("p", { class: "card message" }, run.error),
      element("div", { class: "sidebar" }, checks.element, timeline),
      ...(plots?.elements ?? [whyNoPlots(run)]),
      trafficTables(run, catalog),
    ),
  );
  if (plots) {
    plots.added = place.get("signals")?.split(",") ?? [];
    plots.addEventListener("added", () => amendPlace({ run: index, signals: plots.added.join() }));
  }
  choose(run.checks[Number(place.get("check") ?? NaN)] ?? failuresOf(run)[0]);
}
