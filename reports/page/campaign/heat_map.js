import { element, fill } from "page/parts/dom.js";
import { counted, wholeNumber } from "page/parts/format.js";
import { dropdown } from "page/parts/widgets.js";

/**
 * Only all or none is shown as 100 or 0.
 * @param {number} passed
 * @param {number} cases
 */
function cellOf(passed, cases) {
  if (cases === 0) {
    return element("td", { title: "no case" }, "–");
  }
  const share = passed / cases;
  const percent = share % 1 === 0 ? 100 * share : Math.min(Math.max(100 * share, 1), 99);
  const cell = element(
    "td",
    {
      class: passed === cases ? "all" : "some",
      title: `${wholeNumber(passed)} of ${counted(cases, "case")} passed`,
    },
    percent.toFixed(0),
  );
  cell.style.setProperty("--failing", String(1 - share));
  return cell;
}

/** @param {Varied} varied */
function nameOf({ name, unit }) {
  return unit ? `${name} (${unit})` : name;
}

/**
 * @param {SweepSummary} summary
 * @param {Pair} pair
 * @param {number[]} platforms
 */
function mapOf(summary, pair, platforms) {
  const [down, across] = [summary.varied[pair.down], summary.varied[pair.across]];
  /** @type {(counts: Binned<number>, cell: number) => number} */
  const sum = (counts, cell) => platforms.reduce((all, each) => all + counts[each][cell], 0);
  const rows = down.bins.map((label, row) => {
    const cells = across.bins.map((_, column) => {
      const cell = row * across.bins.length + column;
      return cellOf(sum(pair.passed, cell), sum(pair.cases, cell));
    });
    return element("tr", {}, element("th", { scope: "row" }, label), ...cells);
  });
  const over = { scope: "colgroup", colspan: String(across.bins.length) };
  const head = element(
    "thead",
    {},
    element(
      "tr",
      {},
      element("th", { scope: "col", rowspan: "2" }, nameOf(down)),
      element("th", over, nameOf(across)),
    ),
    element("tr", {}, ...across.bins.map((label) => element("th", { scope: "col" }, label))),
  );
  return element("table", { class: "heat" }, head, element("tbody", {}, ...rows));
}

/**
 * The pass rate over two varied names at a time.
 * @param {SweepSummary} summary
 */
export function heatMapCard(summary) {
  const { varied, pairs, platforms } = summary;
  const box = element("div", { class: "scrolls", tabindex: "0", role: "group" });
  box.setAttribute("aria-label", "Heat map");
  const pairNames = pairs.map(
    ({ down, across }) => `${varied[down].name} by ${varied[across].name}`,
  );
  const pair = dropdown("Pair", Object.fromEntries(pairNames.entries()), null, show);
  const platformNames = platforms.map(({ platform }) => [platform, platform]);
  const choices = { all: "All platforms", ...Object.fromEntries(platformNames) };
  const platform = dropdown("Platform", choices, null, show);

  function show() {
    const chosen = [...platforms.keys()].filter((place) =>
      ["all", platforms[place].platform].includes(platform.value),
    );
    fill(box, mapOf(summary, pairs[Number(pair.value)], chosen));
  }
  show();
  const tools = element(
    "div",
    { class: "toolbar" },
    pairs.length > 1 && pair,
    platforms.length > 1 && platform,
  );
  return element(
    "section",
    { class: "card" },
    element("header", {}, element("h2", {}, "Passed, %"), tools),
    box,
  );
}
