const NARROWEST_S = 0.001;

/** @typedef {{ window?: Interval, momentS?: number }} Focus */
/** @typedef {{ timeS: number, text: string, kind: "action" | "event" | "stop" }} Marker */

/** @param {number} timeS As a frame of that instant has it. */
const stampOf = (timeS) => Math.round(timeS * 1e6) / 1e6;

/**
 * What the plots of one run share. It dispatches "range" when they must be drawn again, and
 * "cursor" when that has moved.
 */
export class TimeAxis extends EventTarget {
  /** @type {Focus} */
  focus = {};
  /** @type {number | undefined} */
  #hoverS;
  #pinnedS;

  /**
   * @param {Interval} run
   * @param {Marker[]} markers In order.
   * @param {Interval[]} thinned
   */
  constructor([from, to], markers = [], thinned = []) {
    super();
    /** @type {Interval} */
    this.extent = [from, Math.max(to, from + NARROWEST_S)];
    /** @type {Interval} */
    this.range = this.extent;
    this.markers = markers;
    this.thinned = thinned;
    this.#pinnedS = markers.find(({ kind }) => kind === "stop")?.timeS ?? (from + to) / 2;
  }

  /** It follows the pointer while that is over a plot. */
  get cursorS() {
    return this.#hoverS ?? this.#pinnedS;
  }

  get spanS() {
    return this.range[1] - this.range[0];
  }

  /**
   * Where an instant lies, from 0 at the left edge to 1 at the right.
   * @param {number} timeS
   */
  shareOf(timeS) {
    return (timeS - this.range[0]) / this.spanS;
  }

  /** @param {number} timeS */
  isShown(timeS) {
    return this.range[0] <= timeS && timeS <= this.range[1];
  }

  /** @param {Interval} interval */
  touchesThinned([from, to]) {
    return this.thinned.some((thinned) => thinned[0] <= to && from <= thinned[1]);
  }

  /** @param {Interval} range It is moved and cut to fit the run. */
  show([from, to]) {
    const [first, last] = this.extent;
    const spanS = Math.min(Math.max(to - from, NARROWEST_S), last - first);
    const start = Math.max(Math.min(from, last - spanS), first);
    this.range = [start, start + spanS];
    this.dispatchEvent(new Event("range"));
    this.dispatchEvent(new Event("cursor"));
  }

  /** @param {number} factor Above 1 zooms in. The cursor stays where it is on the screen. */
  zoom(factor) {
    const share = this.isShown(this.cursorS) ? this.shareOf(this.cursorS) : 0.5;
    const spanS = Math.max(this.spanS / factor, NARROWEST_S);
    const from = this.range[0] + share * (this.spanS - spanS);
    this.show([from, from + spanS]);
  }

  get previousMarker() {
    return this.markers.findLast(({ timeS }) => stampOf(timeS) < this.cursorS);
  }

  get nextMarker() {
    return this.markers.find(({ timeS }) => stampOf(timeS) > this.cursorS);
  }

  /** @param {number} timeS The plots pan if it is out of view. */
  pin(timeS) {
    this.#pinnedS = Math.min(Math.max(stampOf(timeS), this.extent[0]), this.extent[1]);
    this.hover(undefined);
    if (!this.isShown(this.#pinnedS)) {
      this.show([this.#pinnedS - this.spanS / 2, this.#pinnedS + this.spanS / 2]);
    }
  }

  /** @param {number | undefined} timeS */
  hover(timeS) {
    this.#hoverS = timeS;
    this.dispatchEvent(new Event("cursor"));
  }

  /**
   * Zooms to a moment, with all of its window if that is short.
   * @param {Focus} focus
   */
  focusOn(focus) {
    this.focus = focus;
    const momentS = focus.momentS ?? focus.window?.[0];
    if (momentS === undefined) {
      this.show(this.extent);
      return;
    }
    const [from, to] = focus.window ?? [momentS, momentS];
    if (to - from <= 2) {
      const roomS = Math.max((to - from) / 4, 0.3);
      this.show([Math.min(from, momentS) - roomS, Math.max(to, momentS) + roomS]);
    } else {
      this.show([momentS - 1, momentS + 1]);
    }
    this.pin(momentS);
  }
}
