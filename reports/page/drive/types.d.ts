// As reports/drive/drive_page.cpp writes it.

interface DrivePage {
  verdict: string;
  failed: boolean;
  facts: string[];
  tables: DriveTable[];
  notes: string[];
  extent_s: Interval;
  held_back_from_s: number | null;
  plots: { title: string; unit: string; main: boolean; lines: DriveLine[] }[];
}

interface DriveTable {
  title: string;
  /** The first has the headings. */
  rows: string[][];
}

interface DriveLine {
  name: string;
  steps_us: number[];
  values: (number | null)[];
}
