// Reads signals from frames by the tables of bus/, as its `Signal::decode` does.

/**
 * Bytes past the end of the data count as 0.
 * @param {BitField} field
 * @param {Uint8Array} data
 */
export function readField({ start, length, signed }, data) {
  let bytes = 0;
  for (let index = (start + length - 1) >> 3; index >= start >> 3; index--) {
    bytes = bytes * 256 + (data[index] ?? 0);
  }
  const raw = Math.floor(bytes / 2 ** (start & 7)) % 2 ** length;
  return signed && raw >= 2 ** (length - 1) ? raw - 2 ** length : raw;
}

/** @param {BusSignal} signal */
export function bytesNeeded({ bits }) {
  return Math.ceil((bits.start + bits.length) / 8);
}

/**
 * @param {BusSignal} signal
 * @param {Uint8Array} data
 */
export function decode(signal, data) {
  const raw = readField(signal.bits, data);
  const variant = signal.selector && signal.variants?.[readField(signal.selector, data)];
  const { units, counts, offset, unit } = variant ?? signal.scale;
  if (signal.bits.float) {
    const value = new Float32Array(Uint32Array.of(raw).buffer)[0];
    return { value: Number.isFinite(value) ? value : NaN, unit };
  }
  return {
    value: signal.unknown.includes(raw) ? NaN : (raw * units + offset * counts) / counts,
    unit,
  };
}

/**
 * @param {Message} message
 * @param {BusSignal} signal
 * @param {Uint8Array} data
 */
export function isOnPage({ multiplexer }, { page }, data) {
  return !multiplexer || page === undefined || readField(multiplexer, data) === page;
}

/**
 * Undefined for the code of a module that is not simulated.
 * @param {Message} message
 * @param {Uint8Array} data
 */
export function senderOf(message, data) {
  return message.module_code
    ? message.senders?.[readField(message.module_code, data)]
    : message.module;
}
