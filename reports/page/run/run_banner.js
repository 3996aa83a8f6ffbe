import { titleOf, verdictOf } from "page/data/verdicts.js";
import { linkTo } from "page/parts/address.js";
import { element } from "page/parts/dom.js";
import { counted, duration } from "page/parts/format.js";
import { banner, copyable, tag } from "page/parts/widgets.js";

/** @param {string} path From the report's folder. */
function fileLink(path) {
  const parts = path.split("/");
  return element("a", { href: `./${parts.map(encodeURIComponent).join("/")}` }, parts.at(-1));
}

/**
 * @param {Run[]} runs
 * @param {number} index
 */
export function runBanner(runs, index) {
  const run = runs[index];
  const { log } = run;
  const facts = [
    run.platform && tag(run.platform),
    run.name && run.scenario,
    log && `${log.format}, channel ${log.channel}, ${counted(log.frames_judged, "frame")} judged`,
    log?.origin_s ? `0 s is the stamp ${log.origin_s.toFixed(6)}` : undefined,
    run.bus && `seed ${run.seed}`,
    run.duration_s !== undefined && duration(run.duration_s),
    ...Object.values(run.files).map(fileLink),
  ];
  const next = runs.findIndex((other, place) => place > index && !other.passed);
  return banner(
    verdictOf(run),
    titleOf(run),
    facts,
    run.reproduce && copyable(`steertwin ${run.reproduce}`),
    next >= 0 && element("a", { class: "next", href: linkTo({ run: next }) }, "Next failure"),
  );
}
