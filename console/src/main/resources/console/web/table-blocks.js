// The blocks that show a dataset's rows as they are.
import { column } from "./cells.js";
import { table } from "./table.js";
import { fillVariables } from "./view.js";

const UPLOAD_COLUMNS = [
  column("Received", "time", "time"),
  column("Sequence", "sequence", "text"),
  column("Samples", "samples", "number"),
  column("Lines", "logs", "number"),
  column("Size", "bytes", "number", { unit: "bytes" }),
  column("Outcome", "outcome", "text", { tones: { stored: "good", repeat: "muted", quarantined: "critical" } }),
];

/** @param {Block} block @param {import("./frame.js").Frame} frame @param {Context} context @param {(rows: Row[]) => [Field[], Row[]]} shape @returns {Part} */
function rowsBlock(block, frame, context, shape) {
  const feed = context.feed(block.dataset);
  const grid = table(block, context.dashboards);
  /** @type {Answer | null} */
  let drawn = null;
  const draw = () => grid.show(...shape((drawn = feed.data)?.rows ?? []));
  frame.body.append(grid.element);
  feed.subscribe(() => {
    const { rows = [], total = 0 } = feed.data ?? {};
    frame.show([feed], total === 0, {
      cuts: total > rows.length ? [`these are the first ${rows.length} of ${total} rows`] : [],
    });
    if (feed.data !== drawn) draw();
  });
  return { update: (cause) => cause === "view" && draw() };
}

/** @type {Renderer} */
export function tableBlock(block, frame, context) {
  return rowsBlock(block, frame, context, (rows) => [
    block.fields.map((field) => ({ ...field, title: fillVariables(field.title, context.view()) })),
    rows,
  ]);
}

/** @type {Renderer} */
export function recentUploads(block, frame, context) {
  return rowsBlock(block, frame, context, (rows) => [
    new Set(rows.map((row) => row.agent)).size > 1
      ? UPLOAD_COLUMNS.toSpliced(1, 0, column("Sender", "agent", "text"))
      : UPLOAD_COLUMNS,
    rows.map((row) => ({
      ...row,
      sequence: row.seq_start === row.seq_end ? String(row.seq_end ?? "") : `${row.seq_start}–${row.seq_end}`,
    })),
  ]);
}
