// Writes values for people. Times are in the viewer's zone.

export const MISSING = "–";

const UNIT_MILLIS = { y: 31_536e6, w: 6048e5, d: 864e5, h: 36e5, m: 6e4, s: 1e3, ms: 1 };
const DURATION = /^(?:\d+(?:ms|[ywdhms]))+$/;

/** In milliseconds, or NaN. @param {string} text such as 1h30m */
export function parseDuration(text) {
  if (!DURATION.test(text)) return NaN;
  return [...text.matchAll(/(\d+)(ms|.)/g)].reduce(
    (sum, [, count, unit]) => sum + Number(count) * UNIT_MILLIS[/** @type {keyof typeof UNIT_MILLIS} */ (unit)],
    0,
  );
}

/** @type {Map<string, Intl.NumberFormat>} */
const numberFormats = new Map();

/** @param {number} value @param {Intl.NumberFormatOptions} options */
function localized(value, options) {
  const key = JSON.stringify(options);
  const format = numberFormats.get(key) ?? new Intl.NumberFormat(undefined, options);
  numberFormats.set(key, format);
  return format.format(value);
}

/** @param {number} value @param {number} digits significant ones, but a whole part is never rounded */
function plain(value, digits) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) return value.toExponential(digits - 1);
  return localized(value, size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

/** @param {number} value @param {number} digits */
function short(value, digits) {
  const size = Math.abs(value);
  return size >= 1e6 && size < 1e15
    ? localized(value, { notation: "compact", maximumSignificantDigits: digits })
    : plain(value, digits);
}

/** @param {number} value @param {number} digits */
function bytes(value, digits) {
  const names = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];
  const power = Math.max(0, Math.min(names.length - 1, Math.floor(Math.log2(Math.abs(value)) / 10)));
  return `${plain(value / 1024 ** power, digits)} ${names[power]}`;
}

/** @type {[number, string][]} */
const SPANS = [
  [86_400, "d"],
  [3600, "h"],
  [60, "min"],
  [1, "s"],
  [1e-3, "ms"],
  [1e-6, "µs"],
];

/** @param {number} value @param {number} digits */
function seconds(value, digits) {
  const [size, name] = SPANS.find(([least]) => Math.abs(value) >= least) ?? [1, "s"];
  return `${plain(value / size, digits)} ${name}`;
}

/** @param {number} time @param {number} now */
function ago(time, now) {
  const distance = Math.abs(now - time) / 1000;
  if (distance < 2) return "just now";
  const [size, name] = SPANS.find(([least]) => distance >= least) ?? [1, "s"];
  const text = `${Math.floor(distance / size)} ${name}`;
  return time < now ? `${text} ago` : `in ${text}`;
}

const DAY = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });
const DATE = new Intl.DateTimeFormat(undefined, { year: "numeric", month: "short", day: "numeric" });

/** @param {number} value @param {number} [width] */
const padded = (value, width = 2) => String(value).padStart(width, "0");

/** @param {number} time @param {"minutes" | "seconds" | "millis"} precision */
export function clock(time, precision) {
  const date = new Date(time);
  const minutes = `${padded(date.getHours())}:${padded(date.getMinutes())}`;
  if (precision === "minutes") return minutes;
  return `${minutes}:${padded(date.getSeconds())}${precision === "millis" ? `.${padded(date.getMilliseconds(), 3)}` : ""}`;
}

/** With the year, unless it is this one. @param {number} time */
export function day(time) {
  return (new Date(time).getFullYear() === new Date().getFullYear() ? DAY : DATE).format(time);
}

/** @param {number} time @param {"minutes" | "seconds" | "millis"} [precision] */
export function moment(time, precision = "seconds") {
  return `${day(time)} ${clock(time, precision)}`;
}

/** As a `datetime-local` field holds it. @param {number} time */
export function fieldTime(time) {
  const date = new Date(time);
  return `${padded(date.getFullYear(), 4)}-${padded(date.getMonth() + 1)}-${padded(date.getDate())}T${clock(time, "seconds")}`;
}

/** @param {number} value @param {Unit} unit @param {number} [now] for `ago` @param {number} [digits] */
export function formatNumber(value, unit, now = Date.now(), digits = 3) {
  switch (unit) {
    case "number":
      return short(value, digits);
    case "percent":
      return `${plain(value * 100, digits)}%`;
    case "bytes":
      return bytes(value, digits);
    case "bytes_per_second":
      return `${bytes(value, digits)}/s`;
    case "per_second":
      return `${short(value, digits)}/s`;
    case "seconds":
      return seconds(value, digits);
    case "milliseconds":
      return seconds(value / 1000, digits);
    case "dollars":
      return localized(value, {
        style: "currency",
        currency: "USD",
        currencyDisplay: "narrowSymbol",
        ...(value !== 0 && Math.abs(value) < 0.1 ? { maximumSignificantDigits: digits } : {}),
      });
    case "time":
      return moment(value);
    case "ago":
      return ago(value, now);
  }
}

/** With as many digits as it takes to tell them apart. @param {number[]} values @param {Unit} unit */
export function formatTicks(values, unit) {
  for (let digits = 3; ; digits++) {
    const texts = values.map((value) => formatNumber(value, unit, 0, digits));
    if (digits === 12 || new Set(texts).size === texts.length) return texts;
  }
}

/** @param {number} value @param {Thresholds} thresholds @returns {Tone | undefined} */
export function toneOf(value, { warn, critical, below }) {
  /** @param {number | null} edge */
  const past = (edge) => edge !== null && (below ? value <= edge : value >= edge);
  return past(critical) ? "critical" : past(warn) ? "warn" : undefined;
}

/** As PromQL writes a series. @param {Record<string, string>} labels */
export function seriesName({ __name__: metric = "", ...labels }) {
  const pairs = Object.entries(labels).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return metric + (pairs.length ? `{${pairs.join(", ")}}` : "");
}

/** Puts a row's cells for each `{column}`. @param {string} template @param {Row} row @param {(text: string) => string} [escape] */
export function fillCells(template, row, escape = (text) => text) {
  return template.replace(/\{(\w+)\}/g, (_, column) => escape(String(row[column] ?? "")));
}

/** Leaves out of each name the labels that all of them share. @param {string[]} names */
export function distinguish(names) {
  const parts = names.map((name) => /^([^{]*)\{(.*)\}$/s.exec(name));
  if (names.length < 2 || parts.includes(null)) return names;
  const pairs = parts.map(
    (part) => /** @type {string[]} */ (part?.[2].match(/[^\s,=][^=]*="(?:[^"\\]|\\.)*"/gs) ?? []),
  );
  const metrics = parts.map((part) => part?.[1] ?? "");
  const shared = new Set(pairs[0].filter((pair) => pairs.every((own) => own.includes(pair))));
  const oneMetric = new Set(metrics).size === 1;
  return pairs.map(
    (own, i) => [...(oneMetric ? [] : [metrics[i]]), ...own.filter((pair) => !shared.has(pair))].join(" ") || names[i],
  );
}
