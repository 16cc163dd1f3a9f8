// Works out what may be typed at a place in a query.

const SHARED =
  "sum avg min max count topk bottomk stddev stdvar sort sort_desc vector label_replace rate count_over_time sum_over_time avg_over_time min_over_time max_over_time last_over_time stddev_over_time quantile_over_time absent_over_time";
export const FUNCTIONS = {
  promql:
    `${SHARED} quantile group count_values increase irate delta idelta deriv predict_linear changes resets histogram_quantile present_over_time absent abs ceil floor round clamp clamp_min clamp_max exp ln log2 log10 sqrt scalar time timestamp label_join`.split(
      " ",
    ),
  logql: `${SHARED} bytes_rate bytes_over_time first_over_time`.split(" "),
};
export const STAGES = "json logfmt regexp pattern drop keep line_format label_format unwrap".split(" ");

/**
 * @typedef {object} Spot
 * @property {"name" | "label" | "value" | "stage"} kind
 * @property {string} typed what a suggestion replaces
 * @property {string} metric the one before the braces, or empty
 * @property {string} label whose value it is
 */

/** @param {string} before the query up to the caret @returns {Spot | null} */
export function spotAt(before) {
  // Closed strings are emptied, so that their braces and quotes do not count.
  const text = before.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|(["'`].*$)/gs, (_, open) => open ?? "''");
  const open = /^((?:[^"'`]|'')*)(["'`].*)?$/s.exec(text);
  const [code, string] = [open?.[1] ?? "", open?.[2]];
  const braces = /([\w:]*)\s*\{([^{}]*)$/.exec(code);
  const metric = braces?.[1] ?? "";
  if (string !== undefined) {
    const label = braces && string.startsWith('"') && /(\w+)\s*(?:=~?|![=~])\s*$/.exec(braces[2]);
    return label ? { kind: "value", typed: string.slice(1), metric, label: label[1] } : null;
  }
  const typed = /[\w:]*$/.exec(code)?.[0] ?? "";
  const ahead = code.slice(0, code.length - typed.length);
  if (braces) return /[{,]\s*$/.test(ahead) ? { kind: "label", typed, metric, label: "" } : null;
  if (/\b(?:by|without|on|ignoring)\s*\([\w\s,]*$/.test(ahead)) return { kind: "label", typed, metric, label: "" };
  if (/\|\s*$/.test(ahead)) return { kind: "stage", typed, metric, label: "" };
  return /\[[^\]]*$/.test(ahead) || /^\d/.test(typed) ? null : { kind: "name", typed, metric, label: "" };
}

/** The text that takes the place of what was typed. @param {Spot} spot @param {string} option @param {string} after the query from the caret on */
export function insertion(spot, option, after) {
  return spot.kind === "value" ? JSON.stringify(option).slice(1, after.startsWith('"') ? -1 : undefined) : option;
}
