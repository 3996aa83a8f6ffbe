// Undoes reports/plots/packing.cpp.

import { byId } from "page/parts/dom.js";

/** @param {string | number} name */
export async function unpack(name) {
  const text = atob(byId(`pack-${name}`).textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    packed[index] = text.charCodeAt(index);
  }
  const stream = new Response(packed).body?.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function pageData() {
  return JSON.parse(new TextDecoder().decode(await unpack("data")));
}

export class PackReader {
  #bytes;
  #place = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  byte() {
    return this.#bytes[this.#place++];
  }

  /** It multiplies, as shifts stop at 32 bits. */
  integer() {
    let folded = 0;
    for (let weight = 1, more = true; more; weight *= 0x80) {
      const byte = this.byte();
      folded += (byte & 0x7f) * weight;
      more = byte >= 0x80;
    }
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  }

  /**
   * @param {number} count
   * @param {number} countsPerUnit
   */
  column(count, countsPerUnit) {
    const numbers = new Float64Array(count);
    for (let index = 0, change = 0, counts = 0, smoothness = 0; index < count; index++) {
      const bend = this.integer() - (smoothness >= 0 ? 0 : change);
      change += bend;
      smoothness += Math.abs(bend) <= Math.abs(change) ? 1 : -1;
      counts += change;
      numbers[index] = counts / countsPerUnit;
    }
    return numbers;
  }

  /** @param {number} count */
  times(count) {
    return this.column(count, 1e6);
  }
}
