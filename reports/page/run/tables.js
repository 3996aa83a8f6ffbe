import { element } from "page/parts/dom.js";
import { hex, instant, quantity, wholeNumber } from "page/parts/format.js";
import { table } from "page/parts/widgets.js";

/** @param {number | undefined} value */
function milliseconds(value) {
  return value === undefined ? "" : `${value.toFixed(2)} ms`;
}

/**
 * The traffic of a simulated bus, or the messages and timeouts of a log.
 * @param {Run} run
 * @param {Catalog | undefined} catalog
 */
export function trafficTables(
  { bus, bus_by_id: traffic = [], messages = [], timeouts = [] },
  catalog,
) {
  const nameOf = (/** @type {string} */ id) =>
    catalog?.messages.find((message) => hex(message.id, 3) === id)?.name ?? "";
  return element(
    "div",
    { class: "tables" },
    timeouts.length > 0 &&
      table("Timeouts", timeouts, {
        Message: (row) => row.message,
        Timeout: (row) => quantity(row.timeout_ms, "ms"),
        "Longest gap": (row) => milliseconds(row.longest_gap_ms),
        From: (row) => instant(row.time_s, 3),
        Margin: (row) => milliseconds(row.margin_ms),
        "Gaps over it": (row) => wholeNumber(row.gaps_over),
      }),
    messages.length > 0 &&
      table("Messages", messages, {
        Message: (row) => `${row.id} ${row.name}`,
        Frames: (row) => wholeNumber(row.frames),
        Period: (row) => milliseconds(row.period_ms),
        Jitter: (row) => milliseconds(row.jitter_ms),
        "Longest gap": (row) => milliseconds(row.longest_gap_ms),
        Missing: (row) => wholeNumber(row.missing),
      }),
    bus &&
      table(`Bus: ${bus.load_percent.toFixed(1)}% load`, traffic, {
        Message: (row) => `${row.id} ${nameOf(row.id)}`,
        Load: (row) => `${row.load_percent.toFixed(2)}%`,
        "Worst latency": (row) => milliseconds(row.worst_latency_ms),
        Delivered: (row) => wholeNumber(row.frames_delivered),
        Dropped: (row) => wholeNumber(row.frames_dropped_by_fault),
        "Queue full": (row) => wholeNumber(row.frames_lost_to_full_queue),
        "Error frames": (row) => wholeNumber(row.error_frames),
      }),
  );
}
