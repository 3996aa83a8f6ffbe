import { bytesNeeded, decode, isOnPage, senderOf } from "page/data/decoding.js";
import { FrameLog } from "page/data/frame_log.js";
import { PackReader, unpack } from "page/data/packing.js";
import { Series } from "page/data/series.js";

/** @typedef {{ description: string, make: () => Series[] }} Source */

/** It is known at the end of each such time, and shown over that time. */
const LOAD_PERIOD_S = 0.1;

/** @param {Message} message */
export function staleAfterS(message) {
  return 3 * message.period_s || Infinity;
}

/** The signals and frames of one run, as reports/plots/plot_recorder.hpp packs them. */
export class Recording {
  /** @type {Map<string, Source>} */
  #sources = new Map();
  /** @type {Map<string, Series[]>} */
  #made = new Map();

  /**
   * @param {Plots} plots
   * @param {Catalog} catalog
   */
  static async open(plots, catalog) {
    return new Recording(plots, catalog, new PackReader(await unpack(plots.pack)));
  }

  /**
   * @param {Plots} plots
   * @param {Catalog} catalog
   * @param {PackReader} reader
   */
  constructor(plots, catalog, reader) {
    this.plots = plots;
    for (let left = reader.integer(); left > 0; left--) {
      this.#readSampled(reader, catalog);
    }
    this.frames = new FrameLog(reader, catalog.messages);
    for (const message of this.frames.messages) {
      this.#addMessage(message, "", message.module);
      for (const sender of new Set(Object.values(message.senders ?? {}))) {
        this.#addMessage(message, `${sender}.`, sender);
      }
    }
  }

  /** The name and the description of each signal. */
  signals() {
    return [...this.#sources].map(([name, { description }]) => ({ name, description }));
  }

  /**
   * A series for each unit that the signal had, and so none if it never had a value.
   * @param {string} name
   */
  series(name) {
    let series = this.#made.get(name);
    if (!series) {
      series = this.#sources.get(name)?.make() ?? [];
      this.#made.set(name, series);
    }
    return series;
  }

  /** @param {number} timeS */
  isThinned(timeS) {
    return this.plots.thinned_s.some(([from, to]) => from <= timeS && timeS <= to);
  }

  /**
   * @param {PackReader} reader
   * @param {Catalog} catalog
   */
  #readSampled(reader, catalog) {
    const about = catalog.sampled[reader.integer()];
    const countsPerUnit = reader.integer();
    const count = reader.integer();
    const lagS = about.name === "bus load" ? LOAD_PERIOD_S : 0;
    const times = reader.times(count).map((timeS) => timeS - lagS);
    const values = reader.column(count, countsPerUnit);
    const flag = about.unit === "" && values.every((value) => value === 0 || value === 1);
    const series = new Series({ ...about, flag }, times, values);
    this.#sources.set(about.name, {
      description: about.description,
      make: () => [about.stepped ? series : this.#withRests(series)],
    });
  }

  /**
   * A signal has no samples while it stands still, so a line across that time would slope.
   * @param {Series} series
   */
  #withRests({ about, times, values }) {
    const allTimes = [times[0]];
    const allValues = [values[0]];
    for (let index = 1; index < times.length; index++) {
      const timeS = times[index];
      const periodS = this.isThinned(timeS) ? this.plots.thinned_period_s : this.plots.period_s;
      const stretchStartS = (Math.ceil(timeS / periodS - 1e-6) - 1) * periodS;
      if (stretchStartS > times[index - 1] + 1e-7) {
        allTimes.push(stretchStartS);
        allValues.push(values[index - 1]);
      }
      allTimes.push(timeS);
      allValues.push(values[index]);
    }
    return new Series(about, allTimes, allValues);
  }

  /**
   * @param {Message} message
   * @param {string} prefix
   * @param {string} sender
   */
  #addMessage(message, prefix, sender) {
    for (const signal of message.signals) {
      const name = `${prefix}${message.name}.${signal.name}`;
      this.#sources.set(name, {
        description: signal.description,
        make: () => busSeries(name, message, signal, this.#readings(message, signal, sender)),
      });
    }
  }

  /**
   * As in a check, a short frame leaves the bytes past its end as they were.
   * @param {Message} message
   * @param {BusSignal} signal
   * @param {string} sender
   */
  #readings(message, signal, sender) {
    const held = new Uint8Array(8);
    let known = false;
    const readings = [];
    for (const { timeS, data } of this.frames.framesOf(message)) {
      if (senderOf(message, data) === sender && isOnPage(message, signal, data)) {
        held.set(data);
        known ||= data.length >= bytesNeeded(signal);
        if (known) {
          readings.push({ timeS, ...decode(signal, held) });
        }
      }
    }
    return readings;
  }
}

/**
 * @param {string} name
 * @param {Message} message
 * @param {BusSignal} signal
 * @param {{ timeS: number, value: number, unit: string }[]} readings
 */
function busSeries(name, message, { description, labels, bits }, readings) {
  const times = readings.map(({ timeS }) => timeS);
  const units = [...new Set(readings.map(({ unit }) => unit))];
  const about = {
    name,
    description,
    labels,
    stepped: true,
    framed: true,
    flag: bits.length === 1,
    staleAfterS: message.multiplexer ? Infinity : staleAfterS(message),
    unitVaries: units.length > 1,
  };
  return units.map((unit) => {
    const values = readings.map((reading) => (reading.unit === unit ? reading.value : NaN));
    return new Series({ ...about, unit }, times, values);
  });
}
