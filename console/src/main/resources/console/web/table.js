// A table that sorts by any column. The URL holds the order.
import { cell, linked, targetOf } from "./cells.js";
import { h, refill } from "./dom.js";
import { change, go, params } from "./view.js";

const PAGE = 100;
const TEXT_ORDER = new Intl.Collator(undefined, { numeric: true });

/** Missing cells come last either way. @param {Row[]} rows @param {string} order a column, after a minus sign for descending */
function sorted(rows, order) {
  const name = order.replace(/^-/, "");
  const sign = name === order ? 1 : -1;
  return rows.toSorted(({ [name]: left = null }, { [name]: right = null }) => {
    if (left === null || right === null) return Number(left === null) - Number(right === null);
    return (
      sign *
      (typeof left === "number" && typeof right === "number"
        ? left - right
        : TEXT_ORDER.compare(String(left), String(right)))
    );
  });
}

/** @param {Pick<Block, "id" | "sort" | "link">} block @param {Dashboard[]} dashboards */
export function table(block, dashboards) {
  const key = `${block.id}.sort`;
  const grid = h("table");
  const more = h("button", { type: "button", class: "wide" });
  let shown = PAGE;
  let draw = () => {};
  more.addEventListener("click", () => {
    shown += PAGE;
    draw();
  });

  /** @param {Field} field @param {string} order */
  function heading(field, order) {
    const direction = order === field.value ? "ascending" : order === `-${field.value}` ? "descending" : undefined;
    const descending = direction ? direction === "ascending" : field.type !== "text";
    const sort = () => change({ [key]: (descending ? "-" : "") + field.value }, true);
    return h(
      "th",
      { scope: "col", class: field.type, "aria-sort": direction },
      field.type === "series" ? field.title : h("button", { type: "button", click: sort }, field.title),
    );
  }

  /** @param {Row} row @param {Field[]} fields */
  function line(row, fields) {
    const href = targetOf(block.link, row, dashboards);
    /** @param {MouseEvent} event */
    const open = (event) =>
      href?.startsWith("?") &&
      !(event.target instanceof Element && event.target.closest("a")) &&
      getSelection()?.isCollapsed &&
      go(href);
    return h(
      "tr",
      { class: href?.startsWith("?") && "leads", click: open },
      ...fields.map((field, i) =>
        h(
          "td",
          { class: field.type, "data-column": field.value },
          linked(targetOf(field.link, row, dashboards) ?? (i === 0 ? href : null), cell(row[field.value], field)),
        ),
      ),
    );
  }

  return {
    element: h("div", { class: "scroll" }, grid, more),
    /** @param {Field[]} fields @param {Row[]} rows */
    show(fields, rows) {
      draw = () => {
        const order = params().get(key) ?? block.sort;
        refill(grid, [
          h("thead", {}, h("tr", {}, ...fields.map((field) => heading(field, order)))),
          h(
            "tbody",
            {},
            ...sorted(rows, order)
              .slice(0, shown)
              .map((row) => line(row, fields)),
          ),
        ]);
        more.hidden = rows.length <= shown;
        more.textContent = `Show more of the ${rows.length} rows`;
      };
      draw();
    },
  };
}
