// Lays series out as a chart needs them.

const MAX_STEPS = 5000;

/** Every time that has a value or should have, so that a missing one is a gap. @param {Drawing} drawing */
export function timesOf({ series, from, to, step, periods }) {
  const times = new Set(periods);
  if (periods.length === 0 && (to - from) / step < MAX_STEPS) {
    for (let time = Math.floor(from / step) * step; time <= to; time += step) times.add(time);
  }
  series.forEach(({ points }) => points.forEach(([time]) => times.add(time)));
  return [...times].sort((left, right) => left - right);
}

/** Those with the highest peaks, in the order that they had. @template {{ points: Point[] }} S @param {S[]} series @param {number} count */
export function highest(series, count) {
  const peaks = series.map(({ points }) => points.reduce((peak, [, value]) => Math.max(peak, value), -Infinity));
  const kept = new Set([...series.keys()].sort((left, right) => peaks[right] - peaks[left] || 0).slice(0, count));
  return series.filter((_, i) => kept.has(i));
}

/** @param {Point[]} points @param {number[]} times */
export function aligned(points, times) {
  const byTime = new Map(points);
  return times.map((time) => byTime.get(time) ?? null);
}

/** Each on top of those before. Only where none has a value is there a gap. @param {(number | null)[][]} columns */
export function stacked(columns) {
  const sums = (columns[0] ?? []).map((_, i) => (columns.some((values) => values[i] !== null) ? 0 : null));
  return columns.map((values) => values.map((value, i) => (sums[i] === null ? null : (sums[i] += value ?? 0))));
}

/** The places of values between two gaps, which a line would not show. @param {(number | null | undefined)[]} values */
export function lonely(values) {
  /** @param {number} i */
  const has = (i) => typeof values[i] === "number";
  return [...values.keys()].filter((i) => has(i) && !has(i - 1) && !has(i + 1));
}

/** Of the same length as the gateway's own. @param {number} span in milliseconds */
export function stepFor(span) {
  const day = 864e5;
  const least = span / 400;
  return (
    [15, 30, 60, 300, 600, 1800, 3600, 7200, 21_600, 43_200]
      .map((seconds) => seconds * 1000)
      .find((step) => step >= least) ?? Math.ceil(least / day) * day
  );
}
