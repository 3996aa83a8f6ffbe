// As summary.json has it.

interface Totals {
  cases: number;
  failed: number;
  errors: number;
  simulated_s: number;
}

interface CampaignSummary extends Totals {
  name: string;
  seed: string;
  shard: string;
  passed: boolean;
  verdict: string;
}

/** By platform, and then by bin. */
type Binned<Value> = Value[][];

interface Counts {
  cases: Binned<number>;
  passed: Binned<number>;
}

interface Varied extends Counts {
  name: string;
  unit: string;
  bins: string[];
  edges: number[];
  margins: { least: Binned<number | null>; mean: Binned<number | null> }[];
}

interface Pair extends Counts {
  down: number;
  across: number;
}

interface WorstCase {
  index: number;
  platform: string;
  held: boolean;
  margin: number | null;
  values: string[];
  error: string;
  reproduce: string;
}

interface SweepCheck {
  label: string;
  name: string;
  margin_unit: string;
  failed: number;
  worst: WorstCase[];
}

interface SweepSummary extends CampaignSummary {
  platforms: ({ platform: string } & Totals)[];
  varied: Varied[];
  pairs: Pair[];
  checks: SweepCheck[];
}

type GoalKind = "requirements" | "transitions";

type SearchedPlatform = { platform: string } & Totals & Record<GoalKind, Record<string, number>>;

interface SearchFailure {
  file: string;
  platform: string;
  check: string;
  runs: number;
  first_run: number;
  actions: number;
  actions_before: number;
  message: string;
  scenario: string;
  reproduce: string;
}

interface SearchSummary extends CampaignSummary {
  platforms: SearchedPlatform[];
  failures: SearchFailure[];
}
