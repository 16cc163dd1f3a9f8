// A chart with its legend and its tooltip. Dragging zooms, and the arrow keys read it step by step.
import { fill, h, refill } from "./dom.js";
import { MISSING, distinguish, formatNumber, moment } from "./format.js";
import { aligned, highest, stacked, timesOf } from "./plot-data.js";
import { axes, colourOf, drawThresholds, seriesOptions, valueRange } from "./plot-options.js";
import { zoom } from "./view.js";

const MAX_SERIES = 50;
const MAX_IN_TOOLTIP = 10;

/** What a block must say if the chart leaves series out. @param {number} count */
export function cutsOf(count) {
  return count > MAX_SERIES ? [`these are the highest ${MAX_SERIES} of ${count} series`] : [];
}

export class Plot {
  #canvas = h("div", {
    class: "canvas",
    tabindex: "0",
    role: "group",
    "aria-label": "Chart. The arrow keys read its values.",
  });
  #tooltip = h("div", { class: "tooltip", hidden: true });
  #legend = h("div", { class: "legend" });
  element = h("div", { class: "plot" }, this.#canvas, this.#tooltip, this.#legend);
  /** @type {uPlot | null} */
  #plot = null;
  /** @type {Drawing} */
  #drawing = { series: [], from: 0, to: 1, step: 1, periods: [] };
  /** @type {{ name: string, index: number, values: (number | null)[] }[]} */
  #shown = [];
  /** @type {number[]} */
  #times = [];
  #shape = "";
  /** The one series that the viewer has picked from the legend. @type {string | null} */
  #alone = null;
  #chart;

  /** @param {Chart} chart @param {AbortSignal} signal */
  constructor(chart, signal) {
    this.#chart = chart;
    const sizes = new ResizeObserver(() => this.#canvas.clientWidth && this.#plot?.setSize(this.#size()));
    sizes.observe(this.#canvas);
    addEventListener("themechange", () => this.#plot?.redraw(false, true), { signal });
    signal.addEventListener("abort", () => {
      sizes.disconnect();
      this.#plot?.destroy();
    });
    this.#canvas.addEventListener("keydown", (event) => this.#onKey(event));
    this.#canvas.addEventListener("focus", () => this.#tooltip.setAttribute("role", "status"));
    this.#canvas.addEventListener("blur", () => {
      this.#tooltip.removeAttribute("role");
      this.#plot?.setCursor({ left: -10, top: -10 });
    });
  }

  /** @param {Drawing} drawing */
  show(drawing) {
    const series = highest(drawing.series, MAX_SERIES);
    const names = distinguish(series.map(({ name }) => name));
    this.#drawing = drawing;
    this.#times = timesOf({ ...drawing, series });
    const all = series.map(({ points }, index) => ({
      name: names[index] || "value",
      index,
      values: aligned(points, this.#times),
    }));
    if (!all.some(({ name }) => name === this.#alone)) this.#alone = null;
    this.#shown = all.filter(({ name }) => this.#alone === null || name === this.#alone);
    this.#draw();
    refill(
      this.#legend,
      all.map(({ name, index }) =>
        h(
          "button",
          {
            type: "button",
            title: series[index].name,
            "aria-pressed": String(this.#alone === null || name === this.#alone),
            click: () => this.#pick(name),
          },
          swatch(index),
          h("span", {}, name),
        ),
      ),
    );
    this.element.dataset.latest = String(Math.max(...series.map(({ points }) => points.at(-1)?.[0] ?? 0)));
  }

  /** @param {string} name */
  #pick(name) {
    this.#alone = this.#alone === name ? null : name;
    this.show(this.#drawing);
  }

  #size() {
    return { width: this.#canvas.clientWidth || 300, height: this.#canvas.clientHeight || 200 };
  }

  #draw() {
    const chart = this.#chart;
    const own = this.#shown.map(({ values }) => values);
    // The top of a stack is drawn first, and the lower ones over it.
    const columns = chart.stacked ? stacked(own).reverse() : own;
    const order = chart.stacked ? this.#shown.toReversed() : this.#shown;
    const data = /** @type {uPlot.AlignedData} */ ([this.#times, ...columns]);
    const isWhole = own.every((values) => values.every((value) => value === null || Number.isInteger(value)));
    const shape = JSON.stringify([order.map(({ index }) => index), isWhole]);
    if (this.#plot && shape === this.#shape) return this.#plot.setData(data);

    this.#shape = shape;
    this.#plot?.destroy();
    this.#plot = new uPlot(
      {
        ...this.#size(),
        ms: 1,
        padding: [10, 20, 0, 0],
        legend: { show: false },
        cursor: {
          y: false,
          points: { show: chart.style !== "bars" && undefined, size: 6 },
          drag: { setScale: false, dist: 6 },
          bind: { dblclick: () => null },
        },
        scales: { x: { range: () => this.#timeRange() }, y: { range: valueRange(chart) } },
        axes: axes(this.#canvas, chart, isWhole),
        series: [{}, ...order.map(({ index }) => seriesOptions(chart, index))],
        bands:
          chart.stacked && chart.style === "area" ? order.slice(1).map((_, i) => ({ series: [i + 1, i + 2] })) : [],
        hooks: {
          draw: [(plot) => drawThresholds(plot, chart.thresholds)],
          setCursor: [(plot) => this.#explain(plot)],
          setSelect: [(plot) => this.#zoom(plot)],
        },
      },
      data,
      this.#canvas,
    );
  }

  /** A bar begins at its period's start, so the last needs room to its end. @returns {[number, number]} */
  #timeRange() {
    const { from, to, periods } = this.#drawing;
    const last = periods.at(-1);
    return last === undefined
      ? [from, to]
      : [periods[0], Math.max(to, last + (last - (periods.at(-2) ?? last - 36e5)))];
  }

  /** @param {uPlot} plot */
  #zoom(plot) {
    const [from, to] = [0, plot.select.width].map(
      (offset) => Math.round(plot.posToVal(plot.select.left + offset, "x") / 1000) * 1000,
    );
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (from < to) zoom(from, to);
  }

  /** The place of the time that the cursor means, or -1. @param {uPlot} plot */
  #placeOf(plot) {
    const left = plot.cursor.left ?? -1;
    if (left < 0) return -1;
    const time = plot.posToVal(left + 0.5, "x");
    return this.#chart.style === "bars" ? this.#times.findLastIndex((start) => start <= time) : (plot.cursor.idx ?? -1);
  }

  /** @param {uPlot} plot */
  #explain(plot) {
    const place = this.#placeOf(plot);
    this.#tooltip.hidden = this.#times[place] === undefined;
    if (this.#tooltip.hidden) return;
    const lines = this.#shown
      .map(({ name, index, values }) => ({ name, index, value: values[place] }))
      .sort((left, right) => (right.value ?? -Infinity) - (left.value ?? -Infinity) || 0);
    fill(
      this.#tooltip,
      h("p", { class: "muted" }, moment(this.#times[place])),
      ...lines
        .slice(0, MAX_IN_TOOLTIP)
        .map(({ name, index, value }) =>
          h(
            "p",
            {},
            swatch(index),
            h("span", {}, name),
            h("b", {}, value === null ? MISSING : formatNumber(value, this.#chart.unit, 0, 4)),
          ),
        ),
      lines.length > MAX_IN_TOOLTIP && h("p", { class: "muted" }, `and ${lines.length - MAX_IN_TOOLTIP} more`),
    );
    const x = plot.over.offsetLeft + (plot.cursor.left ?? 0);
    const width = this.#tooltip.offsetWidth;
    this.#tooltip.style.left = `${Math.max(0, x + 14 + width > this.element.clientWidth ? x - 14 - width : x + 14)}px`;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const plot = this.#plot;
    const last = this.#times.length - 1;
    const now = plot ? this.#placeOf(plot) : -1;
    /** @type {Record<string, number>} */
    const places = { ArrowLeft: now < 0 ? last : now - 1, ArrowRight: now + 1, Home: 0, End: last };
    if (!plot || !Object.hasOwn(places, event.key) || event.altKey) return;
    event.preventDefault();
    plot.setCursor({
      left: Math.max(0, plot.valToPos(this.#times[Math.max(0, Math.min(last, places[event.key]))], "x")),
      top: 0,
    });
  }
}

/** @param {number} index */
function swatch(index) {
  const element = h("i", { class: "swatch" });
  element.style.background = colourOf(index);
  return element;
}
