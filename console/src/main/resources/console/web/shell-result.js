// Shows what a query gave: a chart, a table or lines.
import { column } from "./cells.js";
import { fill, h } from "./dom.js";
import { eventList } from "./event-list.js";
import { seriesName } from "./format.js";
import { Plot, cutsOf } from "./plot.js";
import { table } from "./table.js";

/** @typedef {{ resultType: string, result: any, from: number, to: number, step: number, asTable: boolean }} Result */

/** @type {Chart} */
const CHART = {
  series: "",
  legend: "",
  unit: "number",
  style: "lines",
  stacked: false,
  min: null,
  max: null,
  thresholds: { warn: null, critical: null, below: false },
};
const MAX_ROWS = 10_000;
const MAX_LABELS = 30;

/** @param {Result} answer @returns {{ metric: Record<string, string>, values: [number, string][] }[]} */
function seriesOf({ resultType, result }) {
  if (resultType === "scalar" || resultType === "string") return [{ metric: {}, values: [result] }];
  return result.map((/** @type {any} */ series) => ({
    metric: series.metric,
    values: series.values ?? [series.value],
  }));
}

/** @param {any[]} streams @returns {EventRecord[]} */
function recordsOf(streams) {
  return streams
    .flatMap(({ stream, values }) =>
      values.map((/** @type {string[]} */ [nanos, message]) => ({ nanos: BigInt(nanos), stream, message })),
    )
    .sort((left, right) => Number(right.nanos - left.nanos))
    .map(({ nanos, stream, message }) => ({
      time: new Date(Number(nanos / 1_000_000n)).toISOString(),
      host: stream.host ?? "",
      severity: stream.level ?? stream.severity ?? "",
      target: stream.target ?? stream.job ?? "",
      message,
      attributes: {},
      labels: stream,
    }));
}

/** @param {string} id the block's @param {Context} context */
export function shellResult(id, context) {
  const plot = new Plot(CHART, context.signal);
  const grid = table({ id, sort: "", link: null }, []);
  const lines = eventList();
  const scroller = h("div", { class: "scroll" }, lines.element);
  const element = h("div");

  /** @param {HTMLElement} child */
  const only = (child) => child.parentElement === element || fill(element, child);

  /** Values are shown as the gateway wrote them. @param {Result} answer */
  function showTable(answer) {
    const series = seriesOf(answer);
    const names = [...new Set(series.flatMap(({ metric }) => Object.keys(metric)))].sort(
      (left, right) => Number(right === "__name__") - Number(left === "__name__") || left.localeCompare(right),
    );
    const rows = series.flatMap(({ metric, values }) =>
      values.map(([seconds, value]) => ({
        ...Object.fromEntries(names.map((name) => [`.${name}`, Object.hasOwn(metric, name) ? metric[name] : null])),
        time: seconds * 1000,
        value: Number.isFinite(Number(value)) && answer.resultType !== "string" ? Number(value) : value,
      })),
    );
    const labels = names
      .slice(0, MAX_LABELS)
      .map((name) => column(name === "__name__" ? "Metric" : name, `.${name}`, "text"));
    only(grid.element);
    grid.show(
      [
        ...labels,
        ...(answer.resultType === "matrix" ? [column("Time", "time", "time")] : []),
        column("Value", "value", "number", { exact: true }),
      ],
      rows.slice(0, MAX_ROWS),
    );
    return [
      ...(rows.length > MAX_ROWS ? [`these are the first ${MAX_ROWS} of ${rows.length} rows`] : []),
      ...(names.length > MAX_LABELS ? [`these are ${MAX_LABELS} of ${names.length} labels`] : []),
    ];
  }

  return {
    element,
    /** Returns what it had to leave out. @param {Result} answer @returns {string[]} */
    show(answer) {
      if (answer.resultType === "streams") {
        only(scroller);
        lines.show(recordsOf(answer.result));
        return [];
      }
      if (answer.asTable) return showTable(answer);
      const series = seriesOf(answer).map(({ metric, values }) => ({
        name: seriesName(metric),
        points: values
          .map(([seconds, value]) => /** @type {Point} */ ([Math.round(seconds * 1000), Number(value)]))
          .filter(([, value]) => Number.isFinite(value)),
      }));
      only(plot.element);
      plot.show({ ...answer, series, periods: [] });
      return cutsOf(series.length);
    },
  };
}
