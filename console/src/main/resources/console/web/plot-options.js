// How uPlot draws a chart: its axes, its series and its thresholds.
import { clock, day, formatTicks } from "./format.js";
import { lonely } from "./plot-data.js";

/** They hold up on a light and on a dark ground. */
const COLOURS = [
  "#14a394",
  "#4a86e8",
  "#e8912d",
  "#a86ee0",
  "#e2557f",
  "#6aa72e",
  "#1aa7d6",
  "#c9a400",
  "#b2714b",
  "#7f8ca3",
];
const FONT = "11px system-ui, sans-serif";
const BINARY_STEPS = Array.from({ length: 64 }, (_, i) => 2 ** (i - 4));
const WHOLE_STEPS = Array.from({ length: 48 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));

/** @param {number} index */
export function colourOf(index) {
  return COLOURS[index % COLOURS.length];
}

/** @param {Chart} chart @param {number} index @returns {uPlot.Series} */
export function seriesOptions(chart, index) {
  const colour = colourOf(index);
  if (chart.style === "bars") {
    return {
      width: 0,
      fill: chart.stacked ? colour : `${colour}99`,
      points: { show: false },
      paths: uPlot.paths.bars?.({ size: [0.85, Infinity], align: 1 }),
    };
  }
  return {
    stroke: colour,
    width: 1.5,
    pxAlign: 0,
    dash: index >= COLOURS.length && !chart.stacked ? [6, 3] : undefined,
    fill: chart.style === "area" ? `${colour}${chart.stacked ? "55" : "26"}` : undefined,
    points: { show: false, size: 5, fill: colour, filter: (plot, place) => lonely([...plot.data[place]]) },
  };
}

/** @param {HTMLElement} element whose colours are those of the theme @param {Chart} chart @param {boolean} isWhole whether every value is @returns {uPlot.Axis[]} */
export function axes(element, chart, isWhole) {
  const line = { stroke: () => getComputedStyle(element).borderTopColor, width: 1 };
  const look = { stroke: () => getComputedStyle(element).color, font: FONT, grid: line, ticks: { show: false } };
  return [
    {
      ...look,
      size: 26,
      space: 70,
      values: (_plot, ticks, _axis, _space, step) =>
        ticks.map((time) =>
          step >= 864e5 || clock(time, "seconds") === "00:00:00"
            ? day(time)
            : clock(time, step < 6e4 ? "seconds" : "minutes"),
        ),
    },
    {
      ...look,
      space: 34,
      ...(chart.unit.startsWith("bytes")
        ? { incrs: BINARY_STEPS }
        : isWhole && chart.style === "bars"
          ? { incrs: WHOLE_STEPS }
          : {}),
      values: (_plot, ticks) => formatTicks(ticks, chart.unit),
      size: (_plot, texts) => 14 + 6.4 * Math.max(3, ...(texts ?? []).map((text) => text.length)),
    },
  ];
}

/** @param {Chart} chart @returns {uPlot.Range.Function} */
export function valueRange({ min, max, style, stacked }) {
  return (_plot, least, most) => {
    const fromZero = style !== "lines" || stacked;
    const low = min ?? (fromZero ? Math.min(0, least ?? 0) : (least ?? 0));
    const high = max ?? Math.max(most ?? 1, low);
    const margin = (high - low || Math.abs(high) || 1) * 0.08;
    return [min ?? (low === 0 ? 0 : low - margin), max ?? high + margin];
  };
}

/** @param {uPlot} plot @param {Thresholds} thresholds */
export function drawThresholds(plot, { warn, critical }) {
  const { ctx: canvas, bbox: area } = plot;
  for (const [value, colour] of /** @type {const} */ ([
    [warn, "#d9930d"],
    [critical, "#e5484d"],
  ])) {
    const y = value === null ? NaN : plot.valToPos(value, "y", true);
    if (!(y >= area.top && y <= area.top + area.height)) continue;
    canvas.save();
    Object.assign(canvas, { strokeStyle: colour, lineWidth: devicePixelRatio });
    canvas.setLineDash([4 * devicePixelRatio, 4 * devicePixelRatio]);
    canvas.beginPath();
    canvas.moveTo(area.left, y);
    canvas.lineTo(area.left + area.width, y);
    canvas.stroke();
    canvas.restore();
  }
}
