// Log lines or alerts, newest first. A row opens to show all that its record has.
import { h, refill } from "./dom.js";
import { moment } from "./format.js";

/** @type {Record<string, Tone>} */
const TONES = {
  warn: "warn",
  error: "critical",
  critical: "critical",
  pending: "warn",
  firing: "critical",
  resolved: "good",
};
const MAX_SUMMARY = 2000;

/** @param {string} title @param {Record<string, string>} labels */
function pairs(title, labels) {
  const entries = Object.entries(labels);
  return (
    entries.length > 0 &&
    h("dl", { "aria-label": title }, ...entries.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]))
  );
}

/** @param {EventRecord} record */
function row(record) {
  const level = record.severity ?? record.state ?? "";
  const text = record.message ?? record.name ?? "";
  const beside = record.state ? record.attributes.summary : undefined;
  const details = h(
    "details",
    {},
    h(
      "summary",
      {},
      h("time", { datetime: record.time }, moment(Date.parse(record.time), record.state ? "seconds" : "millis")),
      h(
        "span",
        { class: "level" },
        level !== "" && h("span", { class: `badge ${Object.hasOwn(TONES, level) ? TONES[level] : "muted"}` }, level),
      ),
      h("span", { class: "origin" }, record.host),
      record.state === undefined && h("span", { class: "origin" }, record.target),
      h(
        "span",
        { class: "message" },
        text.slice(0, MAX_SUMMARY),
        beside && h("span", { class: "muted" }, ` ${beside}`),
      ),
    ),
  );
  details.addEventListener(
    "toggle",
    () => {
      details.append(
        h(
          "div",
          { class: "record" },
          h("pre", {}, text),
          pairs("Attributes", record.attributes),
          pairs("Labels", record.labels),
        ),
      );
    },
    { once: true },
  );
  return h("li", {}, details);
}

export function eventList() {
  const element = h("ol", { class: "events" });
  /** Rows are kept from one drawing to the next, so one that is open stays so. @type {Map<string, HTMLElement>} */
  let rows = new Map();
  /** @type {EventRecord[] | null} */
  let drawn = null;
  return {
    element,
    /** @param {EventRecord[]} records */
    show(records) {
      if (records === drawn) return;
      drawn = records;
      const before = rows;
      /** @type {Map<string, number>} */
      const twins = new Map();
      rows = new Map();
      for (const record of records) {
        const text = JSON.stringify(record);
        const key = `${twins.set(text, (twins.get(text) ?? 0) + 1).get(text)}${text}`;
        rows.set(key, before.get(key) ?? row(record));
      }
      const items = [...rows.values()];
      const kept = new Set(items);
      const staying = [...element.children].filter((item) => kept.has(/** @type {HTMLElement} */ (item)));
      const added = items.length - staying.length;
      // Rows that stay are left in place where they can be, so that a selection of text outlasts a refresh.
      if (!staying.every((item, i) => item === items[added + i])) return refill(element, items);
      before.forEach((item) => kept.has(item) || item.remove());
      element.prepend(...items.slice(0, added));
    },
  };
}
