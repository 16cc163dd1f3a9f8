// The block in which a viewer writes a query, and sees its result beside its plan and SQL.
import { call, now } from "./api.js";
import { fill, h } from "./dom.js";
import { editor } from "./editor.js";
import { Feed } from "./feed.js";
import { Frame } from "./frame.js";
import { stepFor } from "./plot-data.js";
import { shellResult } from "./shell-result.js";
import { change, params, spanOf } from "./view.js";
import { dropdown, segments } from "./widgets.js";

const MAX_LINES = 500;
const EXAMPLES = {
  promql: "sum by (mode) (rate(node_cpu_seconds_total[5m]))",
  logql: '{level="error"} |= "timed out"',
};

/** @typedef {{ query: string, language: Language, source: string, asTable: boolean }} Asked */

/** @param {string} id @param {string} title @param {number} width */
const pane = (id, title, width) => new Frame({ id, type: "table", title, description: "", width, empty: "" });

/** The route and the parameters, which explaining takes too. @param {Asked} asked @param {View} view */
function requestOf({ query, language, source, asTable }, view) {
  const { from, to } = spanOf(view, now());
  const step = stepFor(to - from);
  const isLines = language === "logql" && /^(\s|#.*\n)*\{/.test(query);
  /** @param {number} time */
  const iso = (time) => new Date(time).toISOString();
  const isInstant = asTable && !isLines;
  /** @type {Record<string, string>} */
  const times = isInstant
    ? { time: iso(to) }
    : { start: iso(isLines ? from : Math.floor(from / step) * step), end: iso(to), step: String(step / 1000) };
  return {
    path: `${language === "logql" ? "loki/" : ""}api/v1/${isInstant ? "query" : "query_range"}`,
    parameters: { query, source, ...times, ...(isLines ? { limit: String(MAX_LINES) } : {}) },
    shape: { from, to, step, asTable },
  };
}

/** @param {Feed<{ plan: string, tables: string[], sql: string[] }>} feed @param {Frame} frame */
function showPlan(feed, frame) {
  frame.show([feed], false);
  if (!feed.data) return;
  const { plan, tables, sql } = feed.data;
  fill(
    frame.body,
    h(
      "div",
      { class: "scroll explanation", tabindex: "0" },
      h("pre", { class: "plan" }, plan),
      h("h3", {}, tables.length ? `SQL, on ${tables.join(", ")}` : "SQL"),
      sql.length === 0 &&
        h(
          "p",
          { class: "muted" },
          "The gateway needs none for this. Choose the source lake to see what Trino would run.",
        ),
      ...sql.map((statement) => h("pre", { class: "sql" }, statement)),
    ),
  );
}

/** @type {Renderer} */
export function queryShell(block, frame, context) {
  /** @param {string} name */
  const key = (name) => `${block.id}.${name}`;
  /** @returns {Asked} */
  const asked = () => ({
    query: params().get(key("query")) ?? "",
    language: params().get(key("language")) === "logql" ? "logql" : "promql",
    source: ["lake", "raw"].find((source) => source === params().get(key("source"))) ?? "auto",
    asTable: params().get(key("show")) === "table",
  });

  /** @param {Record<string, string>} [more] */
  function run(more) {
    if (!more && input.field.value === asked().query) update("asked");
    else change({ [key("query")]: input.field.value || null, ...more });
  }

  const input = editor(context, () => asked().language, run);
  const languages = segments(
    "Language",
    [
      ["promql", "PromQL"],
      ["logql", "LogQL"],
    ],
    (language) => run({ [key("language")]: language }),
  );
  const forms = segments(
    "Show as",
    [
      ["graph", "Graph"],
      ["table", "Table"],
    ],
    (form) => run({ [key("show")]: form }),
  );
  const sources = dropdown(
    "source",
    [
      ["auto", "auto"],
      ["lake", "lake"],
      ["raw", "raw"],
    ],
    (source) => run({ [key("source")]: source }),
  );
  const example = h("button", {
    type: "button",
    class: "link",
    click: () => change({ [key("query")]: EXAMPLES[asked().language] }),
  });
  const hint = h(
    "p",
    { class: "placeholder" },
    h("span", {}, "Enter runs the query, and Ctrl-Space suggests names. Try ", example),
  );
  const [resultPane, planPane] = [pane(key("result"), "Result", 7), pane(key("plan"), "Plan", 5)];
  const panes = h("div", { class: "grid" }, resultPane.element, planPane.element);
  const result = shellResult(block.id, context);
  /** @type {Feed<import("./shell-result.js").Result>} */
  const answers = new Feed();
  /** @type {Feed<any>} */
  const plans = new Feed();
  /** @type {string | null} */
  let typed = null;

  function showResult() {
    const answer = answers.data;
    const isEmpty = answer?.result.length === 0;
    const empty = "The query gives nothing in this range.";
    // A chart must be in view to know its size.
    resultPane.show([answers], isEmpty, { empty });
    if (answer && !isEmpty) resultPane.show([answers], false, { cuts: result.show(answer) });
    frame.element.dataset.state = resultPane.element.dataset.state;
  }

  /** @param {Cause} cause */
  function update(cause) {
    const question = asked();
    const view = context.view();
    if (typed !== question.query) input.field.value = typed = question.query;
    input.field.placeholder = example.textContent = EXAMPLES[question.language];
    languages.select(question.language);
    forms.select(question.asTable ? "table" : "graph");
    sources.value = question.source;
    panes.hidden = question.query.trim() === "";
    hint.hidden = !panes.hidden;
    if (panes.hidden) {
      [answers, plans].forEach((feed) => feed.reset());
      frame.element.dataset.state = "empty";
      return;
    }
    const { path, parameters, shape } = requestOf(question, view);
    const whole = [question, view.range, view.fixed, view.tenant];
    answers.load(whole, cause !== "view", async (signal) => {
      const { data, warnings = [] } = await call(path, parameters, signal);
      const lines =
        data.resultType === "streams" ? data.result.flatMap((/** @type {any} */ stream) => stream.values).length : 0;
      return {
        data: { ...data, ...shape },
        warnings: [...warnings, ...(lines >= MAX_LINES ? [`these are the newest ${lines} lines`] : [])],
      };
    });
    plans.load(whole, cause === "asked", (signal) =>
      call("api/v1/explain", { ...parameters, language: question.language }, signal),
    );
    if (cause === "view") showResult();
  }

  answers.subscribe(showResult);
  plans.subscribe(() => showPlan(plans, planPane));
  context.signal.addEventListener("abort", () => [answers, plans].forEach((feed) => feed.reset()));
  resultPane.tools.append(forms.element);
  resultPane.body.append(result.element);
  fill(
    frame.body,
    h(
      "div",
      { class: "asking" },
      input.element,
      h(
        "div",
        { class: "controls" },
        languages.element,
        h("label", { class: "control" }, h("span", {}, "Source"), sources),
        h("button", { type: "button", class: "primary", click: () => run() }, "Run"),
      ),
    ),
    hint,
    panes,
  );
  return { update };
}
