// The row of tabs. Those that do not fit go to a menu, but never the active one.
import { fill, h, refill } from "./dom.js";
import { menu } from "./menu.js";
import { hrefOf } from "./view.js";

/** @param {HTMLElement} nav */
export function tabs(nav) {
  /** @type {Dashboard[]} */
  let dashboards = [];
  let active = "";

  /** @param {Dashboard} dashboard */
  const link = (dashboard) =>
    h(
      "a",
      { href: hrefOf(dashboard), "data-tab": dashboard.id, "aria-current": dashboard.id === active && "page" },
      dashboard.title,
    );

  /** @param {Dashboard[]} members */
  function entry(members) {
    if (members[0].group === "") return link(members[0]);
    const current = members.find((member) => member.id === active);
    const group = menu(h("span", {}, members[0].group + (current ? `: ${current.title}` : "")));
    group.button.classList.toggle("current", current !== undefined);
    group.element.dataset.group = members[0].group;
    fill(group.panel, ...members.map(link));
    return group.element;
  }

  function draw() {
    const groups = [
      ...Map.groupBy(dashboards, (dashboard) => (dashboard.group ? `group ${dashboard.group}` : dashboard.id)).values(),
    ];
    const entries = groups.map(entry);
    const more = menu("More");
    more.element.classList.add("more");
    refill(nav, [...entries, more.element]);

    const widths = entries.map((element) => element.getBoundingClientRect().width);
    if (widths.reduce((sum, width) => sum + width, 0) <= nav.clientWidth) return more.element.remove();
    const kept = groups.findIndex((members) => members.some((member) => member.id === active));
    let room = nav.clientWidth - more.element.getBoundingClientRect().width - (widths[kept] ?? 0);
    groups.forEach((members, i) => {
      if (i === kept || (room -= widths[i]) >= 0) return;
      entries[i].remove();
      more.panel.append(
        ...(members[0].group ? [h("span", { class: "heading" }, members[0].group)] : []),
        ...members.map(link),
      );
    });
  }

  new ResizeObserver(draw).observe(nav);
  /** @param {Dashboard[]} all @param {string} id */
  return (all, id) => {
    dashboards = all;
    active = id;
    draw();
  };
}
