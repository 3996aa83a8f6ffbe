/** @param {number} count */
export function wholeNumber(count) {
  return count.toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${wholeNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Without trailing zeros.
 * @param {number} value
 * @param {number} digits Significant ones.
 */
export function number(value, digits = 6) {
  return String(Number(value.toPrecision(digits)));
}

/** @param {string} unit */
export function unitText(unit) {
  return unit.replace("^2", "²");
}

/**
 * @param {number} value
 * @param {string | undefined} unit
 */
export function quantity(value, unit, digits = 6) {
  const shown = Number.isInteger(value) ? String(value) : number(value, digits);
  return unit ? `${shown} ${unitText(unit)}` : shown;
}

/**
 * To the microsecond by default, as a CAN log has it.
 * @param {number} timeS
 */
export function instant(timeS, decimals = 6) {
  return `${timeS.toFixed(decimals)} s`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) {
    return quantity(seconds, "s", 4);
  }
  return seconds < 7200 ? quantity(seconds / 60, "min", 3) : quantity(seconds / 3600, "h", 3);
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function hex(value, digits) {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}
