import { element } from "page/parts/dom.js";
import { PathPlot } from "page/plots/path_plot.js";
import { PlotStack } from "page/plots/plot_stack.js";
import { TimeAxis } from "page/plots/time_axis.js";
import { FrameList } from "page/run/frame_list.js";
import { plotsOf } from "page/run/plot_choice.js";
import { signalsOf } from "page/run/requirement_signals.js";
import { signalPicker } from "page/run/signal_picker.js";

/** @import { Recording } from "page/data/recording.js" */
/** @import { Marker } from "page/plots/time_axis.js" */

/** All of a run's view that follows the time axis. It dispatches "added" when that list changes. */
export class RunPlots extends EventTarget {
  /** @type {string[]} The signals that the reader has asked for. */
  added = [];
  /** @type {string[]} */
  #named = [];
  #run;
  #recording;
  #axis;
  #stack;
  #frames;

  /**
   * @param {Run} run
   * @param {Recording} recording
   * @param {Marker[]} markers
   * @param {AbortSignal} closed
   */
  constructor(run, recording, markers, closed) {
    super();
    this.#run = run;
    this.#recording = recording;
    const axis = new TimeAxis(recording.plots.run_s, markers, recording.plots.thinned_s);
    this.#axis = axis;
    const picker = signalPicker(recording, (name) => this.#setAdded([...this.added, name]));
    this.#stack = new PlotStack(axis, closed, picker);
    this.#frames = new FrameList(axis, recording);

    const [x, y, heading] = ["x_m", "y_m", "heading_deg"].map(
      (name) => recording.series(`vehicle.${name}`)[0],
    );
    const remark = run.log ? "m, by dead reckoning" : "m";
    const path = x && y ? new PathPlot(axis, { x, y, heading }, remark, closed) : undefined;
    this.elements = [
      this.#stack.element,
      element("div", { class: "inspector" }, this.#frames.element, path?.element),
    ];
  }

  /** @param {Check | undefined} check */
  showCheck(check) {
    this.#named = check ? signalsOf(check) : [];
    this.#frames.relateTo(this.#named);
    this.#choosePlots();
    this.#axis.focusOn({ window: check?.window_s, momentS: check?.time_s });
  }

  /** @param {Marker} entry */
  showEntry({ timeS, text }) {
    this.#frames.relateTo([text]);
    const reachS = 1;
    if (this.#axis.spanS > 10 * reachS) {
      this.#axis.show([timeS - reachS, timeS + reachS]);
    }
    this.#axis.pin(timeS);
  }

  /** @param {string[]} names */
  #setAdded(names) {
    this.added = [...new Set(names)];
    this.#choosePlots();
    this.#axis.show(this.#axis.range);
    this.dispatchEvent(new Event("added"));
  }

  #choosePlots() {
    const onRemove = (/** @type {string} */ name) => {
      this.#setAdded(this.added.filter((other) => other !== name));
      this.#stack.focus();
    };
    const choice = { named: this.#named, added: this.added, onRemove };
    this.#stack.setPlots(plotsOf(this.#run, this.#recording, this.#axis, choice));
  }
}
