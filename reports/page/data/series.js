/**
 * How many of the sorted times are at or before this one.
 * @param {ArrayLike<number>} times
 * @param {number} timeS
 */
export function countUpTo(times, timeS) {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= timeS) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * @typedef {object} About
 * @property {string} name
 * @property {string} unit
 * @property {string} [description]
 * @property {boolean} [stepped] It holds each value until the next.
 * @property {boolean} [flag] It is 0 or 1.
 * @property {boolean} [framed] Each sample is a frame.
 * @property {number} [staleAfterS] A frame is overdue by then.
 * @property {boolean} [unitVaries] It is NaN while the signal has another unit.
 * @property {Record<number, string>} [labels]
 */

/** One signal over time. NaN is a value that is unknown. */
export class Series {
  /**
   * @param {About} about
   * @param {ArrayLike<number>} times
   * @param {ArrayLike<number>} values
   */
  constructor(about, times, values) {
    this.about = about;
    this.times = times;
    this.values = values;
  }

  /**
   * Undefined before its first sample.
   * @param {number} timeS
   */
  valueAt(timeS) {
    const { times, values } = this;
    const next = countUpTo(times, timeS);
    if (next === 0) {
      return undefined;
    }
    if (this.about.stepped || next === times.length) {
      return values[next - 1];
    }
    const share = (timeS - times[next - 1]) / (times[next] - times[next - 1]);
    return values[next - 1] + share * (values[next] - values[next - 1]);
  }

  everNonZero() {
    return Array.from(this.values).some(Boolean);
  }

  /**
   * The points to draw in a plot that is `columns` pixels wide. Of each column it keeps the first,
   * the last, the extremes and an unknown one, so that no peak or pulse is lost.
   * @param {Interval} range
   * @param {number} columns
   * @returns {[number, number][]}
   */
  pointsIn([from, to], columns) {
    const { times, values } = this;
    const end = countUpTo(times, to);
    const columnS = (to - from) / columns;
    const points = this.#edgeAt(from);
    for (let first = countUpTo(times, from); first < end;) {
      const columnEnd = from + Math.ceil((times[first] - from) / columnS) * columnS;
      const next = Math.min(Math.max(countUpTo(times, columnEnd), first + 1), end);
      for (const index of this.#notable(first, next)) {
        points.push([times[index], values[index]]);
      }
      first = next;
    }
    return points.concat(this.#edgeAt(to));
  }

  /**
   * @param {number} timeS
   * @returns {[number, number][]}
   */
  #edgeAt(timeS) {
    const value = this.valueAt(timeS);
    return value === undefined ? [] : [[timeS, value]];
  }

  /**
   * @param {number} first
   * @param {number} end
   */
  #notable(first, end) {
    const { values } = this;
    let lowest = first;
    let highest = first;
    let unknown = first;
    for (let index = first; index < end; index++) {
      if (Number.isNaN(values[index])) {
        unknown = index;
        continue;
      }
      // Written so that any number beats an unknown one.
      lowest = values[lowest] <= values[index] ? lowest : index;
      highest = values[highest] >= values[index] ? highest : index;
    }
    return [...new Set([first, lowest, highest, unknown, end - 1])].sort((a, b) => a - b);
  }
}
