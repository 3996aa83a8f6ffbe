import { byId, element, fill } from "page/parts/dom.js";
import { duration } from "page/parts/format.js";
import { startTheme } from "page/parts/theme.js";
import { banner } from "page/parts/widgets.js";

/**
 * Shows a campaign's verdict, and these parts under it.
 * @param {CampaignSummary} summary
 * @param {...import("page/parts/dom.js").Child} parts
 */
export function showCampaign(summary, ...parts) {
  const facts = [
    summary.name,
    `seed ${summary.seed}`,
    summary.shard !== "1/1" && `shard ${summary.shard}`,
    `${duration(summary.simulated_s)} simulated`,
    element("a", { href: "./cases.csv" }, "cases.csv"),
  ];
  const top = banner(summary.passed ? "passed" : "failed", summary.verdict, facts);
  startTheme();
  fill(byId("main"), element("div", { class: "overview campaign" }, top, ...parts));
}
