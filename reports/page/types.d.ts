// The data of a page, as reports/html/ writes it. The parts of a run are those of results.json.

/** From and to, in seconds. */
type Interval = [number, number];
type Status = "passed" | "failed" | "note" | "not_exercised";
type Verdict = "passed" | "failed" | "error";

interface Results {
  /** The summary of each, by its id. */
  requirements: Record<string, string>;
  platforms: Record<string, Catalog>;
  runs: Run[];
}

interface Catalog {
  requirements: string[];
  /** The signals that are not on the bus, by their place in a pack. */
  sampled: Record<number, SampledSignal>;
  messages: Message[];
}

interface SampledSignal {
  name: string;
  unit: string;
  description: string;
  stepped: boolean;
}

interface Message {
  id: number;
  name: string;
  module: string;
  period_s: number;
  signals: BusSignal[];
  multiplexer?: BitField;
  /** Every module sends it, and names itself in this field. */
  module_code?: BitField;
  senders?: Record<number, string>;
}

interface BusSignal {
  name: string;
  description: string;
  bits: BitField;
  scale: Scale;
  /** The raw values that stand for none. */
  unknown: number[];
  selector?: BitField;
  /** Other scales, by the value of the selector. */
  variants?: Record<number, Scale>;
  labels?: Record<number, string>;
  page?: number;
}

interface BitField {
  start: number;
  length: number;
  signed: boolean;
  float: boolean;
}

interface Scale {
  units: number;
  counts: number;
  offset: number;
  unit: string;
}

interface Run {
  scenario: string;
  passed: boolean;
  error?: string;
  name?: string;
  platform?: string;
  seed: string;
  duration_s?: number;
  reproduce: string;
  files: { can_log?: string; signals?: string };
  checks: Check[];
  actions: Action[];
  actions_left_out: number;
  events: RunEvent[];
  events_left_out: number;
  plots?: Plots;
  bus?: Traffic;
  bus_by_id?: (Traffic & { id: string; worst_latency_ms: number })[];
  log?: {
    format: string;
    channel: string;
    origin_s: number;
    frames: number;
    frames_judged: number;
  };
  messages?: LogStream[];
  timeouts?: LogTimeout[];
}

interface Check {
  name: string;
  requirement?: string;
  status: Status;
  margin?: number;
  margin_unit?: string;
  time_s?: number;
  message: string;
  signals?: string[];
  window_s?: Interval;
  first_broken_s?: number;
}

interface Action {
  time_s: number;
  text: string;
  fault_until_s?: number;
}

interface RunEvent {
  time_s: number;
  event: string;
  cause: string;
  party?: string;
  frames?: { time_s: number; line: number; frame: string }[];
}

interface Plots {
  pack: number;
  run_s: Interval;
  period_s: number;
  thinned_period_s: number;
  thinned_s: Interval[];
  override_torques_nm?: [number, number];
}

interface Traffic {
  load_percent: number;
  frames_delivered: number;
  frames_dropped_by_fault: number;
  frames_lost_to_full_queue: number;
  error_frames: number;
}

interface LogStream {
  id: string;
  name: string;
  frames: number;
  period_ms?: number;
  jitter_ms?: number;
  longest_gap_ms: number;
  missing: number;
}

interface LogTimeout {
  message: string;
  timeout_ms: number;
  longest_gap_ms: number;
  margin_ms: number;
  time_s: number;
  gaps_over: number;
}
