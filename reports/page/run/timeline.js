import { eventText, failuresOf, isStop } from "page/data/verdicts.js";
import { button, element } from "page/parts/dom.js";
import { instant, wholeNumber } from "page/parts/format.js";
import { longList } from "page/parts/widgets.js";

/** @import { Marker } from "page/plots/time_axis.js" */

/** @typedef {Marker & { frames?: RunEvent["frames"] }} Entry */

/**
 * The run's actions and events, in order.
 * @param {Run} run
 * @returns {Entry[]}
 */
export function timelineOf(run) {
  const endS = run.plots?.run_s[1] ?? run.duration_s ?? Infinity;
  /** @type {Entry[]} */
  const actions = run.actions
    .filter((action) => action.time_s <= endS)
    .map(({ time_s: timeS, text }) => ({ timeS, text, kind: "action" }));
  /** @type {Entry[]} */
  const events = run.events.map((event) => ({
    timeS: event.time_s,
    text: eventText(event),
    kind: isStop(event) ? "stop" : "event",
    frames: event.frames,
  }));
  /** @type {Entry[]} */
  const breaks = failuresOf(run).flatMap(({ first_broken_s: timeS, name }) =>
    timeS === undefined ? [] : [{ timeS, text: `first broken: ${name}`, kind: "event" }],
  );
  return [...actions, ...events, ...breaks].sort((a, b) => a.timeS - b.timeS);
}

/**
 * @param {Run} run
 * @param {Entry[]} entries
 * @param {(entry: Entry) => void} onChoose
 */
export function timelineList(run, entries, onChoose) {
  /** @param {Entry} entry */
  const render = (entry) =>
    button(
      { class: `entry ${entry.kind}` },
      () => onChoose(entry),
      element("span", { class: "figure" }, instant(entry.timeS, 3)),
      element(
        "span",
        { class: "words" },
        entry.text,
        ...(entry.frames ?? []).map(({ line, frame }) =>
          element("code", {}, `line ${line}: ${frame}`),
        ),
      ),
    );
  const leftOut = run.actions_left_out + run.events_left_out;
  const remark = `${wholeNumber(leftOut)} more are not on this page. results.json has every event.`;
  return element(
    "section",
    { class: "card timeline" },
    element("header", {}, element("h2", {}, run.log ? "Events" : "Actions and events")),
    entries.length > 0
      ? longList("entries", entries, render, 100)
      : element("p", { class: "remark" }, "None."),
    leftOut > 0 && element("p", { class: "remark" }, remark),
  );
}
