// Builds elements. Texts become text nodes, and there is no other way in.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | boolean | undefined | ((event: any) => void)>} [attributes] a function listens to the event of its name
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {...Child} children */
export function fill(element, ...children) {
  element.replaceChildren(
    ...children
      .filter((child) => child !== null && child !== undefined && child !== false)
      .map((child) => (typeof child === "string" ? inOrder(child) : child)),
  );
}

/** Spells out the characters that would make a text read in another order than it has. @param {string} text */
export function inOrder(text) {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, (control) => `\\u${control.charCodeAt(0).toString(16)}`);
}

/** @param {string} tag @param {Record<string, string>} attributes @param {...Node} children */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} path on a grid of 16 by 16 */
export function icon(path) {
  return svg("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: path }));
}

/** As `fill`, but the keyboard stays on the same link or button of the new content. @param {Element} element @param {Child[]} children */
export function refill(element, children) {
  const stops = () => [...element.querySelectorAll("a, button, summary")];
  const focused = document.activeElement;
  const place = focused ? stops().indexOf(focused) : -1;
  fill(element, ...children);
  if (place < 0 || !focused) return;
  const href = focused.getAttribute("href");
  const same =
    stops().find((stop) => stop === focused || (href !== null && stop.getAttribute("href") === href)) ?? stops()[place];
  if (same instanceof HTMLElement) same.focus({ preventScroll: true });
}

let lastId = 0;

export function newId() {
  return `e${++lastId}`;
}
