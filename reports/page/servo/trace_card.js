import { Series } from "page/data/series.js";
import { element, fill } from "page/parts/dom.js";
import { dropdown } from "page/parts/widgets.js";
import { LinePlot } from "page/plots/line_plot.js";
import { PlotStack } from "page/plots/plot_stack.js";
import { TimeAxis } from "page/plots/time_axis.js";
import { speedName } from "page/servo/figures.js";

const PLOTS = [
  { key: "angle_deg", title: "Angle", unit: "deg", heightPx: 170 },
  { key: "column_torque_nm", title: "Column torque", unit: "Nm", heightPx: 100 },
  { key: "epas_input_nm", title: "Servo's torque", unit: "Nm", heightPx: 100 },
];

/**
 * One for each speed that has this trace.
 * @param {AtSpeed[]} speeds
 * @param {string} experiment
 * @param {{ key: string, unit: string }} trace
 */
function seriesOf(speeds, experiment, { key, unit }) {
  return speeds.flatMap((atSpeed) => {
    const { traces } = atSpeed[experiment];
    if (!traces) {
      return [];
    }
    const times = traces[key].map((_, index) => index * traces.period_s);
    return new Series({ name: speedName(atSpeed), unit }, times, traces[key]);
  });
}

/**
 * The experiments over time, one at a time. Call `show` once the element is in the page.
 * @param {ExperimentLayout[]} layout
 * @param {AtSpeed[]} speeds
 */
export function traceCard(layout, speeds) {
  const traced = layout.filter(({ key }) => speeds.some((atSpeed) => atSpeed[key].traces));
  const titles = Object.fromEntries(traced.map(({ key, title }) => [key, title]));
  const box = element("div", { class: "traces" });
  const choice = dropdown("Experiment", titles, null, () => {
    show();
    choice.focus();
  });
  let shown = new AbortController();

  function show() {
    if (traced.length === 0) {
      return;
    }
    shown.abort();
    shown = new AbortController();
    const plots = PLOTS.map((plot) => ({ ...plot, series: seriesOf(speeds, choice.value, plot) }));
    const endS = Math.max(...plots[0].series.map(({ times }) => times[times.length - 1]));
    const axis = new TimeAxis([0, endS]);
    const stack = new PlotStack(axis, shown.signal, choice);
    fill(box, stack.element);
    stack.setPlots(plots.map((plot) => new LinePlot(axis, plot, plot)));
    axis.show(axis.extent);
  }

  return { element: box, show };
}
