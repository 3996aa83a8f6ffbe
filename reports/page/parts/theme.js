import { byId, element } from "page/parts/dom.js";

/** @type {Map<string, string>} */
const colours = new Map();

/** Dispatches "change" when whatever is on a canvas must be drawn again. */
export const theme = new EventTarget();

/**
 * A colour of the style sheet, in a form that a canvas takes.
 * @param {string} name
 */
export function colour(name) {
  let value = colours.get(name);
  if (value === undefined) {
    const probe = document.body.appendChild(element("span", { style: `color: var(--${name})` }));
    value = getComputedStyle(probe).color;
    probe.remove();
    colours.set(name, value);
  }
  return value;
}

export function startTheme() {
  const choice = /** @type {HTMLSelectElement} */ (byId("theme"));
  const apply = () => {
    document.documentElement.style.colorScheme = choice.value;
    colours.clear();
    theme.dispatchEvent(new Event("change"));
  };
  choice.addEventListener("change", apply);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", apply);
  apply();
}
