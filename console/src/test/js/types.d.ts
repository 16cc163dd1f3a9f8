// What the gateway's JSON holds, and what the console's modules hand each other.

type Unit =
  | "number"
  | "percent"
  | "bytes"
  | "bytes_per_second"
  | "per_second"
  | "seconds"
  | "milliseconds"
  | "dollars"
  | "time"
  | "ago";
type Tone = "good" | "warn" | "critical" | "muted";
type Language = "promql" | "logql";
type Point = [time: number, value: number];
type Cell = string | number | boolean | Point[] | null;
type Row = Record<string, Cell>;

interface Dashboard {
  id: string;
  title: string;
  description: string;
  group: string;
  range: string;
  presets: string[];
  refresh: string;
  modes: { id: string; title: string }[];
  variables: Variable[];
  datasets: Dataset[];
  blocks: Block[];
}

interface Variable {
  id: string;
  title: string;
  kind: "host" | "metric" | "label" | "severity" | "state" | "statistic" | "choice" | "text";
  default: string;
  required: boolean;
  options: string[];
  in_modes: string[];
}

interface Dataset {
  id: string;
  source: "promql" | "hosts" | "agents" | "uploads" | "logs" | "alerts" | "usage" | "storage" | "dataset";
  query: string | null;
  from: string;
  filters: Record<string, string>;
  limit: number;
  transforms: { op: string; dataset?: string }[];
}

interface Block {
  id: string;
  type:
    | "kpi_strip"
    | "table"
    | "time_series"
    | "log_table"
    | "alert_table"
    | "host_identity"
    | "recent_uploads"
    | "query_shell";
  title: string;
  description: string;
  width: number;
  in_modes: string[];
  dataset: string;
  empty: string;
  fields: Field[];
  sort: string;
  link: Link | null;
  chart: Chart | null;
}

interface Field {
  title: string;
  dataset: string;
  value: string;
  type: "number" | "text" | "flag" | "time" | "series";
  unit: Unit;
  thresholds: Thresholds;
  tones: Record<string, Tone>;
  bar: boolean;
  link: Link | null;
  in_modes: string[];
  /** With every digit. Only the query shell sets it. */
  exact?: boolean;
}

interface Chart {
  series: string;
  legend: string;
  unit: Unit;
  style: "lines" | "area" | "bars";
  stacked: boolean;
  min: number | null;
  max: number | null;
  thresholds: Thresholds;
}

interface Thresholds {
  warn: number | null;
  critical: number | null;
  below: boolean;
}

interface Link {
  dashboard: string;
  set: Record<string, string>;
  url: string;
}

interface Answer {
  from: number;
  to: number;
  step: number;
  periods: number[];
  total: number;
  figures: Row;
  rows: Row[];
}

interface EventRecord {
  time: string;
  host: string;
  severity?: string;
  target?: string;
  message?: string;
  name?: string;
  state?: string;
  attributes: Record<string, string>;
  labels: Record<string, string>;
}

interface Change {
  hosts: string[];
  metrics: string[];
  logs: boolean;
  alerts: boolean;
  truncated: boolean;
}

interface View {
  mode: string;
  range: string;
  fixed: { from: number; to: number } | null;
  refresh: string;
  tenant: string;
  variables: Record<string, string>;
}

interface Drawing {
  series: { name: string; points: Point[] }[];
  from: number;
  to: number;
  step: number;
  periods: number[];
}

type BlockState = "loading" | "ready" | "empty" | "stale" | "partial" | "error";

/** The URL changed, the viewer asked for a refresh, or the clock or the stream calls for one. */
type Cause = "view" | "asked" | "due";

interface Control {
  element: HTMLElement;
  update(view: View): unknown;
}

interface Context {
  dashboard: Dashboard;
  dashboards: Dashboard[];
  /** Ends when the block leaves the screen. */
  signal: AbortSignal;
  view(): View;
  feed(dataset: string): import("../../main/resources/console/web/feed.js").Feed<Answer>;
}

interface Part {
  update?(cause: Cause): unknown;
}

type Renderer = (
  block: Block,
  frame: import("../../main/resources/console/web/frame.js").Frame,
  context: Context,
) => Part;
