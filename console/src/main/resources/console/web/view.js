// The view, which lives in the URL and nowhere else.
import { parseDuration } from "./format.js";

/** What goes along to another tab, beside the variables that it shares. */
const CARRIED = ["tenant", "range", "from", "to"];

const LONGEST_RANGE = parseDuration("3660d");

/** @type {() => void} */
let listener = () => {};

export function params() {
  return new URLSearchParams(location.search);
}

/** @param {() => void} onChange */
export function watch(onChange) {
  listener = onChange;
  addEventListener("popstate", onChange);
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='?']") : null;
    if (!link || event.button !== 0 || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(link.getAttribute("href") ?? "");
  });
}

/** @param {string} href @param {boolean} [replace] */
export function go(href, replace = false) {
  if (replace || href === location.search) history.replaceState(null, "", href);
  else history.pushState(null, "", href);
  listener();
}

/** @param {Record<string, string | null>} values null removes one @param {boolean} [replace] */
export function change(values, replace = false) {
  const next = params();
  for (const [name, value] of Object.entries(values)) {
    if (value === null) next.delete(name);
    else next.set(name, value);
  }
  go(`?${next}`, replace);
}

/** @param {Dashboard} dashboard @param {Record<string, string>} [values] */
export function hrefOf(dashboard, values = {}) {
  const now = params();
  const next = new URLSearchParams({ tab: dashboard.id });
  const shared = dashboard.variables.filter((variable) => variable.kind === "host").map((variable) => variable.id);
  for (const name of [...CARRIED, ...shared]) {
    const value = now.get(name);
    if (value) next.set(name, value);
  }
  for (const [name, value] of Object.entries(values)) next.set(name, value);
  return `?${next}`;
}

/** What the URL says, with the dashboard's defaults for what it lacks or gets wrong. @param {Dashboard} dashboard @param {URLSearchParams} url @returns {View} */
export function viewOf(dashboard, url) {
  const [from, to] = ["from", "to"]
    .map((name) => url.get(name) ?? "")
    .map((text) => (/^\d{10,14}$/.test(text) ? Number(text) : Date.parse(text)));
  const range = url.get("range") ?? "";
  const refresh = url.get("refresh") ?? "";
  const hasTime = dashboard.range !== "";
  return {
    mode: (dashboard.modes.find((mode) => mode.id === url.get("mode")) ?? dashboard.modes[0])?.id ?? "",
    range:
      hasTime && parseDuration(range) >= 1000 && parseDuration(range) <= LONGEST_RANGE
        ? range
        : dashboard.range || "1h",
    fixed: hasTime && from < to ? { from, to } : null,
    refresh:
      refresh === "live" || refresh === "off" || (parseDuration(refresh) >= 5000 && parseDuration(refresh) <= 864e5)
        ? refresh
        : dashboard.refresh,
    tenant: url.get("tenant") ?? "",
    variables: Object.fromEntries(
      dashboard.variables.map((variable) => [variable.id, valueOf(variable, url.get(variable.id))]),
    ),
  };
}

/** @param {Variable} variable @param {string | null} given */
function valueOf(variable, given) {
  if (given === null || (given === "" && variable.required)) return variable.default;
  return given === "" || variable.options.length === 0 || variable.options.includes(given) ? given : variable.default;
}

/** @param {{ in_modes: string[] }} part @param {View} view */
export function isShown(part, view) {
  return part.in_modes.length === 0 || part.in_modes.includes(view.mode);
}

/** As the routes of datasets take it. @param {View} view @returns {Record<string, string>} */
export function timeParams({ fixed, range }) {
  return fixed ? { from: String(fixed.from), to: String(fixed.to) } : { range };
}

/** @param {View} view @param {number} now */
export function spanOf(view, now) {
  return view.fixed ?? { from: now - parseDuration(view.range), to: now };
}

/** @param {number} from @param {number} to */
export function zoom(from, to) {
  change({ range: null, from: new Date(from).toISOString(), to: new Date(to).toISOString() });
}

/** Puts a variable's value for each `$id`. @param {string} text @param {View} view */
export function fillVariables(text, view) {
  return text.replace(/\$(\w+)/g, (whole, id) => (Object.hasOwn(view.variables, id) ? view.variables[id] : whole));
}
