// What is shown is in the address, so that a view can be linked to and Back works.

/** @typedef {Record<string, string | number | undefined>} Place */

export function currentPlace() {
  return new URLSearchParams(location.hash.slice(1));
}

/** @param {Place} place Empty values are left out. */
export function linkTo(place) {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(place)) {
    if (value !== undefined && value !== "") {
      parameters.set(name, String(value));
    }
  }
  return `#${parameters}`;
}

/**
 * For a change that the view has made itself, and that Back should not step through.
 * @param {Place} changes
 */
export function amendPlace(changes) {
  history.replaceState(null, "", linkTo({ ...Object.fromEntries(currentPlace()), ...changes }));
}
