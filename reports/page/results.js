// The report of `run` and `check`. It shows the view that the address names.

import { pageData } from "page/data/packing.js";
import { Matrix } from "page/overview/matrix.js";
import { overview } from "page/overview/overview.js";
import { currentPlace, linkTo } from "page/parts/address.js";
import { byId, element, fill } from "page/parts/dom.js";
import { startTheme } from "page/parts/theme.js";
import { showRun } from "page/run/run_view.js";

const main = byId("main");
/** @type {Results} */
const results = await pageData();
const matrix = new Matrix(results);
let shown = new AbortController();

/**
 * A report of one run opens on that.
 * @param {URLSearchParams} place
 */
function runAt(place) {
  const index = Number(
    place.get("run") ?? (results.runs.length === 1 && !place.has("view") ? 0 : NaN),
  );
  return index in results.runs ? index : undefined;
}

/** @param {string | undefined} current */
function showNavigation(current) {
  const links = Object.entries({ runs: "Runs", requirements: "Requirements" }).map(([view, word]) =>
    element(
      "a",
      { href: linkTo({ view }), "aria-current": view === current ? "page" : undefined },
      word,
    ),
  );
  fill(byId("navigation"), ...links);
}

async function show() {
  shown.abort();
  shown = new AbortController();
  const place = currentPlace();
  const run = runAt(place);
  if (run === undefined) {
    showNavigation(place.get("view") ?? "runs");
    fill(main, overview(results, matrix, place));
  } else {
    showNavigation(undefined);
    await showRun(main, results, run, place, shown.signal);
  }
}

startTheme();
window.addEventListener("hashchange", async () => {
  await show();
  // What had the focus is gone, and the keyboard would start again from the top of the page.
  main.querySelector("h1")?.focus({ preventScroll: true });
});
await show();
