// What the views conclude from a run's checks and events.

/** @type {Status[]} */
export const BY_GRAVITY = ["failed", "note", "passed", "not_exercised"];

/**
 * @param {Run} run
 * @returns {Verdict}
 */
export function verdictOf(run) {
  if (run.error !== undefined) {
    return "error";
  }
  return run.passed ? "passed" : "failed";
}

/** @param {Run} run */
export function titleOf(run) {
  return run.name || run.scenario;
}

/** @param {Check} check */
export function brokenAt(check) {
  return check.first_broken_s ?? check.time_s ?? Number.MAX_VALUE;
}

/**
 * The earliest first, as the later ones often follow from it.
 * @param {Run} run
 */
export function failuresOf(run) {
  return run.checks
    .filter(({ status }) => status === "failed")
    .sort((a, b) => brokenAt(a) - brokenAt(b));
}

/**
 * The gravest first, and among equals the one with the least margin.
 * @param {Check} a
 * @param {Check} b
 */
export function worseFirst(a, b) {
  return (
    BY_GRAVITY.indexOf(a.status) - BY_GRAVITY.indexOf(b.status) ||
    (a.margin ?? Number.MAX_VALUE) - (b.margin ?? Number.MAX_VALUE)
  );
}

/**
 * The check that speaks for a requirement in a run, if the run put that to the test.
 * @param {Run} run
 * @param {string} requirement
 * @returns {Check | undefined}
 */
export function worstCheckOf(run, requirement) {
  return run.checks
    .filter((check) => check.requirement === requirement && check.status !== "not_exercised")
    .sort(worseFirst)[0];
}

/**
 * Whether something let go or would not engage, as against starting or clearing.
 * @param {RunEvent} event
 */
export function isStop({ event }) {
  return !/\b(engaged|started|cleared)\b/.test(event);
}

/** @param {RunEvent} event */
export function eventText({ event, cause, party }) {
  return `${event}${party ? ` [${party}]` : ""}: ${cause}`;
}
