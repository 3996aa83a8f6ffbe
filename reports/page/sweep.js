// The report of `sweep`.

import { showCampaign } from "page/campaign/frame.js";
import { heatMapCard } from "page/campaign/heat_map.js";
import { VariedCards } from "page/campaign/varied_cards.js";
import { worstCases } from "page/campaign/worst_cases.js";
import { pageData } from "page/data/packing.js";

/** @type {SweepSummary} */
const summary = await pageData();
const varied = summary.varied.length > 0 ? new VariedCards(summary) : undefined;
showCampaign(
  summary,
  summary.pairs.length > 0 && heatMapCard(summary),
  varied?.element,
  ...summary.checks.map((check) => worstCases(check, summary.varied)),
);
varied?.draw();
