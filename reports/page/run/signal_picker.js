import { element } from "page/parts/dom.js";

/** @import { Recording } from "page/data/recording.js" */

/**
 * A field that completes the name of any signal of the run.
 * @param {Recording} recording
 * @param {(name: string) => void} onAdd
 */
export function signalPicker(recording, onAdd) {
  const signals = recording.signals();
  const input = element("input", {
    list: "signal-names",
    placeholder: "Add a signal",
    "aria-label": "Add a signal",
    autocomplete: "off",
    spellcheck: "false",
  });
  const options = signals.map(({ name, description }) =>
    element("option", { value: name }, description),
  );
  const form = element("form", {}, input, element("datalist", { id: "signal-names" }, ...options));

  function add() {
    const typed = input.value.trim().toLowerCase();
    const names = signals.map(({ name }) => name);
    const partly = names.filter((name) => name.toLowerCase().includes(typed));
    const name =
      names.find((one) => one.toLowerCase() === typed) ??
      (partly.length === 1 ? partly[0] : undefined);
    if (name && recording.series(name).length > 0) {
      input.value = "";
      onAdd(name);
      return;
    }
    input.setCustomValidity(
      !name && partly.length > 1
        ? `${partly.length} signals match. Choose one.`
        : "This run has no values of such a signal.",
    );
    input.reportValidity();
  }

  input.addEventListener("input", (event) => {
    input.setCustomValidity("");
    // A choice from the list needs no Enter.
    if (!(event instanceof InputEvent) || event.inputType === "insertReplacementText") {
      add();
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    add();
  });
  return form;
}
