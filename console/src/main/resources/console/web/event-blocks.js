// The tables of log lines and of alerts. They read the search API themselves, for its pages and its live tail.
import { call, now } from "./api.js";
import { h } from "./dom.js";
import { eventList } from "./event-list.js";
import { Feed } from "./feed.js";
import { follow } from "./stream.js";
import { change, params, spanOf } from "./view.js";

const MAX_RECORDS = 2000;
const MAX_IN_TAIL = 500;

/** @typedef {{ records: EventRecord[], cursor: string | null, isPaged: boolean }} Found */

/** @param {Block} block @param {import("./frame.js").Frame} frame @param {Context} context @param {"logs" | "alerts"} kind */
function search(block, frame, context, kind) {
  const dataset = /** @type {Dataset} */ (context.dashboard.datasets.find((found) => found.id === block.dataset));
  /** @type {Feed<Found>} */
  const feed = new Feed();
  const list = eventList();
  const older = h("button", { type: "button", class: "wide", click: () => read(true, feed.data) }, "Show older");

  function question() {
    const view = context.view();
    const filters = Object.entries(dataset.filters).map(([name, value]) => [
      name,
      value.startsWith("$") ? view.variables[value.slice(1)] : value,
    ]);
    return { filters: Object.fromEntries(filters), range: view.range, fixed: view.fixed, tenant: view.tenant };
  }

  /** @returns {Record<string, string>} */
  function parameters() {
    const view = context.view();
    return {
      ...question().filters,
      limit: String(dataset.limit),
      from: String(spanOf(view, now()).from),
      to: String(view.fixed?.to ?? ""),
    };
  }

  /** @param {boolean} refresh @param {Found | null} before the pages to go on from */
  function read(refresh, before) {
    feed.load(question(), refresh, async (signal) => {
      const page = await call(`api/v1/${kind}`, { ...parameters(), cursor: before?.cursor ?? "" }, signal);
      // Going on from a partial page would skip lines.
      if (before && page.partial) throw new Error(page.warnings.join("; "));
      return {
        data: {
          records: [...(before?.records ?? []), ...page.records],
          cursor: page.partial ? null : page.next_cursor,
          isPaged: before !== null,
        },
        warnings: page.warnings,
      };
    });
  }

  function draw() {
    const { records = [], cursor = null } = feed.data ?? {};
    const isFull = cursor !== null && records.length >= MAX_RECORDS;
    frame.show([feed], records.length === 0, {
      empty: kind === "logs" ? "No line matches in this range." : "No alert changed its state in this range.",
      cuts: isFull ? [`these are the newest ${records.length}; choose an earlier range for more`] : [],
    });
    list.show(records);
    older.hidden = cursor === null || isFull;
  }

  frame.body.append(h("div", { class: "scroll" }, list.element, older));
  feed.subscribe(draw);
  context.signal.addEventListener("abort", () => feed.reset());
  return {
    feed,
    question,
    parameters,
    draw,
    /** The clock does not take older pages away from their reader. @param {Cause} cause */
    update: (cause) => read(cause === "asked" || (cause === "due" && !feed.data?.isPaged), null),
  };
}

/** @type {Renderer} */
export function alertTable(block, frame, context) {
  return search(block, frame, context, "alerts");
}

/** @param {Feed<Found>} feed @param {Record<string, string>} parameters @param {AbortSignal} signal */
function tail(feed, parameters, signal) {
  let refusal = "";
  /** @param {EventRecord[]} records @param {string[]} warnings */
  const set = (records, warnings) =>
    feed.set({ records: records.slice(0, MAX_IN_TAIL), cursor: null, isPaged: false }, warnings);
  follow(
    "api/v1/logs/tail",
    parameters,
    {
      event(name, data) {
        const records = feed.data?.records ?? [];
        if (name === "log_tail_snapshot")
          set(
            data.records.toReversed(),
            data.partial ? ["older lines may be missing, since the tables could not be read"] : [],
          );
        else if (name === "log_tail_update") set([...data.records.toReversed(), ...records], feed.warnings);
        else if (name === "log_tail_gap") set(records, [`lines were skipped: ${data.reason}`]);
        else if (name === "log_tail_error") refusal = data.error;
      },
      opened() {
        refusal = "";
        if (feed.data) feed.set(feed.data, feed.warnings);
      },
      broken: (reason) => feed.fail(refusal || reason),
    },
    signal,
  );
}

/** @type {Renderer} */
export function logTable(block, frame, context) {
  const lines = search(block, frame, context, "logs");
  const key = `${block.id}.tail`;
  const isOn = () => params().get(key) === "on" && !context.view().fixed;
  const toggle = h(
    "button",
    {
      type: "button",
      class: "tail",
      click: () => change(isOn() ? { [key]: null } : { [key]: "on", from: null, to: null }),
    },
    "Live tail",
  );
  let following = "";
  let end = new AbortController();
  frame.tools.append(toggle);
  return {
    update(cause) {
      const wanted = isOn() ? JSON.stringify(lines.question()) : "";
      toggle.setAttribute("aria-pressed", String(isOn()));
      if (wanted !== following) {
        following = wanted;
        end.abort();
        end = new AbortController();
        lines.feed.reset();
        lines.draw();
        if (wanted) tail(lines.feed, lines.parameters(), AbortSignal.any([end.signal, context.signal]));
      }
      if (!wanted) lines.update(cause);
    },
  };
}
