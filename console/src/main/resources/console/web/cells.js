// Shows one value, with its unit, its tone and its link.
import { now } from "./api.js";
import { h, svg } from "./dom.js";
import { MISSING, fillCells, formatNumber, moment, toneOf } from "./format.js";
import { hrefOf } from "./view.js";

/** A column that no dashboard file describes. @param {string} title @param {string} value @param {Field["type"]} type @param {Partial<Field>} [more] @returns {Field} */
export function column(title, value, type, more = {}) {
  return {
    title,
    value,
    type,
    dataset: "",
    unit: type === "time" ? "time" : "number",
    thresholds: { warn: null, critical: null, below: false },
    tones: {},
    bar: false,
    link: null,
    in_modes: [],
    ...more,
  };
}

/** Null if its dashboard is hidden, or the row lacks a cell that it needs. @param {Link | null} link @param {Row} row @param {Dashboard[]} dashboards */
export function targetOf(link, row, dashboards) {
  if (!link) return null;
  if (link.url) return fillCells(link.url, row, (text) => encodeURIComponent(text.toWellFormed()));
  const dashboard = dashboards.find((found) => found.id === link.dashboard);
  const values = Object.entries(link.set).map(([name, template]) => [name, fillCells(template, row)]);
  return dashboard && values.every(([name, value]) => value !== "" || link.set[name] === "")
    ? hrefOf(dashboard, Object.fromEntries(values))
    : null;
}

/** @param {string | null} href @param {Node | string} content */
export function linked(href, content) {
  return href === null
    ? content
    : h("a", href.startsWith("?") ? { href } : { href, target: "_blank", rel: "noopener noreferrer" }, content);
}

/** @param {Cell | undefined} value @param {Field} field @returns {Node} */
export function cell(value, field) {
  if (value === null || value === undefined || value === "") return h("span", { class: "muted" }, MISSING);
  if (Array.isArray(value)) return sparkline(value, field.unit);
  if (typeof value !== "number") {
    const text = String(value);
    return h("span", { class: Object.hasOwn(field.tones, text) && `badge ${field.tones[text]}` }, text);
  }
  const tone = toneOf(value, field.thresholds);
  const text = h(
    "span",
    { class: tone, title: field.type === "time" ? moment(value) : String(value) },
    field.exact ? String(value) : formatNumber(value, field.unit, now()),
  );
  if (!field.bar) return text;
  const share = h("span", { class: tone });
  share.style.width = `${Math.max(0, Math.min(1, value)) * 100}%`;
  return h("span", { class: "with-bar" }, text, h("span", { class: "bar", "aria-hidden": "true" }, share));
}

/** From zero, so that a small wobble looks small. @param {Point[]} points @param {Unit} unit */
function sparkline(points, unit) {
  if (points.length < 2) return h("span", { class: "muted" }, MISSING);
  const values = points.map(([, value]) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const [low, high] = [Math.min(0, least), Math.max(0, most)];
  const [first, last] = [points[0][0], points[points.length - 1][0]];
  const line = points
    .map(
      ([time, value]) =>
        `${(((time - first) / (last - first)) * 100).toFixed(1)},${(21 - ((value - low) / (high - low || 1)) * 20).toFixed(1)}`,
    )
    .join(" ");
  return svg(
    "svg",
    {
      class: "sparkline",
      viewBox: "0 0 100 22",
      role: "img",
      "aria-label": `From ${formatNumber(least, unit)} to ${formatNumber(most, unit)}`,
    },
    svg("polygon", { points: `0,22 ${line} 100,22` }),
    svg("polyline", { points: line }),
  );
}
