// A button that opens a panel below it.
import { h, icon, newId } from "./dom.js";

/** @param {import("./dom.js").Child} label @param {() => void} [onOpen] */
export function menu(label, onOpen = () => {}) {
  const panel = h("div", { class: "panel", id: newId(), hidden: true });
  const button = h(
    "button",
    {
      type: "button",
      "aria-expanded": "false",
      "aria-controls": panel.id,
      click: () => setOpen(panel.hidden === true),
    },
    label,
    icon("M4 6l4 4 4-4"),
  );
  /** @type {AbortController | null} */
  let open = null;

  /** @param {boolean} isOpen */
  function setOpen(isOpen) {
    if (!isOpen && panel.contains(document.activeElement)) button.focus();
    panel.hidden = !isOpen;
    button.setAttribute("aria-expanded", String(isOpen));
    open?.abort();
    if (!isOpen) return;
    open = new AbortController();
    onOpen();
    keepOnScreen(panel);
    for (const type of ["pointerdown", "focusin"]) {
      document.addEventListener(type, (event) => event.composedPath().includes(element) || setOpen(false), {
        signal: open.signal,
      });
    }
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.key === "Escape") return setOpen(false);
    if (
      (event.key !== "ArrowDown" && event.key !== "ArrowUp") ||
      event.target instanceof HTMLInputElement ||
      event.target instanceof HTMLSelectElement
    )
      return;
    event.preventDefault();
    if (panel.hidden) setOpen(true);
    const stops = /** @type {HTMLElement[]} */ ([...panel.querySelectorAll("a, button")]);
    const place = stops.findIndex((stop) => stop === document.activeElement);
    stops.at(event.key === "ArrowDown" ? (place + 1) % stops.length : Math.max(place, 0) - 1)?.focus();
  }

  const element = h("div", { class: "menu", keydown: onKey }, button, panel);
  panel.addEventListener("click", (event) => event.target instanceof HTMLAnchorElement && setOpen(false));
  return { element, button, panel, close: () => setOpen(false) };
}

/** @param {HTMLElement} panel */
export function keepOnScreen(panel) {
  panel.style.translate = "";
  const { left, right } = panel.getBoundingClientRect();
  const margin = 8;
  panel.style.translate = `${Math.max(margin - left, Math.min(0, document.documentElement.clientWidth - margin - right))}px`;
}
