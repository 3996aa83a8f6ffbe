// As reports/servo/servo_files.cpp writes it.

interface ServoPage {
  verdict: string;
  layout: ExperimentLayout[];
  analysis: { platform: string; controller: string | null; passed: boolean; speeds: AtSpeed[] };
}

interface ExperimentLayout {
  key: string;
  title: string;
  figures: FigureLayout[];
}

interface FigureLayout {
  key: string;
  label: string;
  unit: string;
  decimals: number;
  least: number | null;
}

type AtSpeed = { speed_mps: number } & Record<string, Experiment>;

type Experiment = {
  problem?: string;
  response?: { frequency_hz: number[]; gain_db: number[]; phase_deg: number[] };
  traces?: { period_s: number } & Record<string, number[]>;
} & Record<string, number | null>;
