import { bytesNeeded, decode, isOnPage, senderOf } from "page/data/decoding.js";
import { element, fill } from "page/parts/dom.js";
import { hex, instant, quantity } from "page/parts/format.js";
import { dropdown } from "page/parts/widgets.js";

/** @import { Frame, Track } from "page/data/frame_log.js" */
/** @import { Recording } from "page/data/recording.js" */
/** @import { TimeAxis } from "page/plots/time_axis.js" */

const EACH_SIDE = 4;
const TOPICS = ["Steering", "Brake", "Throttle", "Gear", "Ulc"];

/** The frames around the cursor, decoded. */
export class FrameList {
  #axis;
  #recording;
  /** @type {string[]} */
  #related = [];
  #choice;
  #list = element("ul", { tabindex: "0", "aria-label": "Frames around the cursor" });

  /**
   * @param {TimeAxis} axis
   * @param {Recording} recording
   */
  constructor(axis, recording) {
    this.#axis = axis;
    this.#recording = recording;
    const names = recording.frames.messages.map(({ name }) => [name, name]);
    const options = { related: "Related", all: "All", ...Object.fromEntries(names) };
    this.#choice = dropdown("Messages", options, null, () => this.#show());
    this.element = element(
      "section",
      { class: "card frames" },
      element("header", {}, element("h2", {}, "Frames"), this.#choice),
      this.#list,
      element("p", { class: "remark" }, "Bold has just changed. A bit that stays 0 is left out."),
    );
    axis.addEventListener("cursor", () => this.#show());
  }

  /**
   * "Related" become the messages that these name, with all of their modules' commands and reports.
   * @param {string[]} texts Signals or events. If they name none, it is the steering.
   */
  relateTo(texts) {
    const words = texts.join(" ").toLowerCase().split(/\W/);
    const isNamed = (/** @type {string} */ name) => words.includes(name.toLowerCase());
    const ofTopic = (/** @type {string} */ topic) =>
      ["Command", "Report", "Enable", "Disable"].map((kind) => topic + kind);
    const topics = TOPICS.filter((topic) => isNamed(topic) || ofTopic(topic).some(isNamed));
    const named = this.#recording.frames.messages.map(({ name }) => name).filter(isNamed);
    const related = [...named, ...topics.flatMap(ofTopic)];
    this.#related = ["FaultReport", ...(related.length > 0 ? related : ofTopic("Steering"))];
  }

  /** @param {Track} track */
  #isWanted({ message }) {
    const choice = this.#choice.value;
    const names = choice === "related" ? this.#related : [choice];
    return choice === "all" || (message !== undefined && names.includes(message.name));
  }

  #show() {
    const timeS = this.#axis.cursorS;
    const { before, after } = this.#recording.frames.around(timeS, EACH_SIDE, (track) =>
      this.#isWanted(track),
    );
    const thinned = this.#recording.isThinned(timeS) && " · most frames here are left out";
    const cursor = element("li", { class: "now" }, instant(timeS), thinned);
    fill(this.#list, ...before.map(itemOf), cursor, ...after.map(itemOf));
    this.#list.scrollTop = cursor.offsetTop - (this.#list.clientHeight - cursor.offsetHeight) / 2;
  }
}

/**
 * In the syntax of cansend.
 * @param {Frame} frame
 */
function frameText({ track, data }) {
  const content = track.remote
    ? `R${Math.min(track.dlc, 8) || ""}`
    : Array.from(data, (byte) => hex(byte, 2)).join("");
  return `${hex(track.id, track.extended ? 8 : 3)}#${content}${track.dlc > 8 ? `_${hex(track.dlc, 1)}` : ""}`;
}

/** @param {Frame} frame */
function itemOf(frame) {
  const { message } = frame.track;
  const sender = message?.module_code && senderOf(message, frame.data);
  return element(
    "li",
    {},
    element(
      "div",
      { class: "head" },
      element("span", { class: "figure" }, frame.timeS.toFixed(6)),
      element("b", {}, sender && `${sender}.`, message?.name ?? "Unknown"),
      frame.line > 0 && element("span", { class: "figure" }, `line ${frame.line}`),
    ),
    element(
      "div",
      { class: "values" },
      element("code", {}, frameText(frame)),
      ...(message ? valuesOf(message, frame) : []),
    ),
  );
}

/**
 * @param {Message} message
 * @param {Frame} frame
 */
function valuesOf(message, { track, index, data }) {
  const earlier = index > 0 ? track.frame(index - 1).data : data;
  return message.signals
    .filter((signal) => bytesNeeded(signal) <= data.length && isOnPage(message, signal, data))
    .map((signal) => {
      const { value, unit } = decode(signal, data);
      const changed = !Object.is(value, decode(signal, earlier).value);
      const text = Number.isNaN(value)
        ? "unknown"
        : (signal.labels?.[value] ?? quantity(value, unit));
      const shown = changed || value !== 0 || signal.bits.length > 1;
      return shown && element(changed ? "b" : "span", {}, `${signal.name}=${text}`);
    });
}
