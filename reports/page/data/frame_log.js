import { countUpTo } from "page/data/series.js";

/** @import { PackReader } from "page/data/packing.js" */

/**
 * @typedef {object} Frame
 * @property {Track} track
 * @property {number} index In its track.
 * @property {number} timeS
 * @property {number} line Of a log, or else 0.
 * @property {Uint8Array} data
 */

/** The frames of one kind, as reports/plots/frame_track.hpp packs them. */
export class Track {
  /**
   * @param {PackReader} reader
   * @param {Message[]} messages
   */
  constructor(reader, messages) {
    this.id = reader.integer();
    this.extended = reader.integer() === 1;
    this.remote = reader.integer() === 1;
    this.dlc = reader.integer();
    const count = reader.integer();
    this.times = reader.times(count);
    this.lines = reader.column(count, 1);
    this.size = this.remote ? 0 : Math.min(this.dlc, 8);
    this.bytes = new Uint8Array(count * this.size);
    for (let place = 0; place < this.size; place++) {
      for (let index = 0, byte = 0; index < count; index++) {
        byte = (byte + reader.byte()) & 0xff;
        this.bytes[index * this.size + place] = byte;
      }
    }
    const plain = !this.extended && !this.remote;
    this.message = plain ? messages.find(({ id }) => id === this.id) : undefined;
  }

  /**
   * @param {number} index
   * @returns {Frame}
   */
  frame(index) {
    const data = this.bytes.subarray(index * this.size, (index + 1) * this.size);
    return { track: this, index, timeS: this.times[index], line: this.lines[index], data };
  }

  /** Those that exist of the frames from `first` up to `end`. */
  frames(first = 0, end = Infinity) {
    const from = Math.max(first, 0);
    const length = Math.min(end, this.times.length) - from;
    return Array.from({ length }, (_, offset) => this.frame(from + offset));
  }
}

/** @param {Frame[]} frames */
function inOrder(frames) {
  return frames.sort((a, b) => a.timeS - b.timeS || a.line - b.line);
}

/** The frames that a page has of one run. */
export class FrameLog {
  /** @type {Map<Message, Frame[]>} */
  #byMessage = new Map();

  /**
   * @param {PackReader} reader
   * @param {Message[]} messages
   */
  constructor(reader, messages) {
    this.tracks = Array.from({ length: reader.integer() }, () => new Track(reader, messages));
    /** Those that were sent. */
    this.messages = messages.filter((one) => this.tracks.some(({ message }) => message === one));
  }

  /** @param {Message} message */
  framesOf(message) {
    let frames = this.#byMessage.get(message);
    if (!frames) {
      const tracks = this.tracks.filter((track) => track.message === message);
      frames = inOrder(tracks.flatMap((track) => track.frames()));
      this.#byMessage.set(message, frames);
    }
    return frames;
  }

  /**
   * The last `count` frames up to an instant, and the first as many after it.
   * @param {number} timeS
   * @param {number} count
   * @param {(track: Track) => boolean} wanted
   */
  around(timeS, count, wanted) {
    const near = this.tracks.filter(wanted).flatMap((track) => {
      const next = countUpTo(track.times, timeS);
      return track.frames(next - count, next + count);
    });
    inOrder(near);
    return {
      before: near.filter((frame) => frame.timeS <= timeS).slice(-count),
      after: near.filter((frame) => frame.timeS > timeS).slice(0, count),
    };
  }
}
