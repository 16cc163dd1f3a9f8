// The field for a query, which suggests metrics, labels, their values and functions.
import { call, now } from "./api.js";
import { FUNCTIONS, STAGES, insertion, spotAt } from "./completion.js";
import { h } from "./dom.js";
import { spanOf } from "./view.js";
import { matching, suggestions } from "./widgets.js";

const MAX_NAMES = 5000;

/** @param {Context} context @param {() => Language} language @param {() => void} run */
export function editor(context, language, run) {
  const field = h("textarea", { name: "query", rows: "2", "aria-label": "Query" });
  /** Look-ups since the field got the focus. @type {Map<string, Promise<string[]>>} */
  const known = new Map();
  /** Counts edits, so that a slow look-up does not open the list after its time. */
  let edits = 0;
  const spotNow = () => spotAt(field.value.slice(0, field.selectionStart));

  const offered = suggestions(field, (option) => {
    const spot = spotNow();
    const caret = field.selectionStart;
    edits++;
    if (spot)
      field.setRangeText(insertion(spot, option, field.value.slice(caret)), caret - spot.typed.length, caret, "end");
  });

  /** @param {string} route @param {string} metric @returns {Promise<string[]>} */
  function lookUp(route, metric) {
    const { from, to } = spanOf(context.view(), now());
    const isLogs = language() === "logql";
    const path = `${isLogs ? "loki/" : ""}api/v1/${route}`;
    const times = { start: new Date(from).toISOString(), end: new Date(to).toISOString() };
    const parameters = isLogs
      ? times
      : { ...times, limit: String(MAX_NAMES), ...(metric ? { "match[]": metric } : {}) };
    const names =
      known.get(path + metric) ??
      call(path, parameters, context.signal).then(
        (answer) => answer.data,
        () => [],
      );
    known.set(path + metric, names);
    return names;
  }

  /** @param {import("./completion.js").Spot} spot @returns {Promise<string[]>} */
  async function optionsAt({ kind, metric, label }) {
    if (kind === "value") return lookUp(`label/${label}/values`, metric);
    if (kind === "label") return (await lookUp("labels", metric)).filter((name) => name !== "__name__");
    if (kind === "stage") return language() === "logql" ? STAGES : [];
    return [
      ...(language() === "promql" ? await lookUp("label/__name__/values", "") : []),
      ...FUNCTIONS[language()].map((name) => `${name}(`),
    ];
  }

  /** @param {boolean} asked */
  async function suggest(asked) {
    const edit = ++edits;
    const spot = spotNow();
    if (!spot || (spot.kind === "name" && spot.typed === "" && !asked)) return offered.show([]);
    const options = matching(await optionsAt(spot), spot.typed).filter((option) => option !== spot.typed);
    if (edit === edits) offered.show(options);
  }

  function close() {
    edits++;
    offered.show([]);
  }

  field.addEventListener("focus", () => known.clear());
  field.addEventListener("click", close);
  field.addEventListener("input", () => suggest(false));
  field.addEventListener("keydown", (event) => {
    if (offered.onKey(event) || event.isComposing) return;
    if (event.key === " " && event.ctrlKey) {
      event.preventDefault();
      suggest(true);
    } else if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      close();
      run();
    } else if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) {
      close();
    }
  });
  return { element: h("div", { class: "menu editor" }, field, offered.list), field };
}
