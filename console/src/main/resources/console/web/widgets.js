// Small inputs.
import { fill, h, newId } from "./dom.js";
import { keepOnScreen } from "./menu.js";

const MAX_SUGGESTIONS = 50;

/** A row of buttons, of which one is pressed. @param {string} label @param {[string, string][]} choices each a value and its title @param {(value: string) => void} onChoice */
export function segments(label, choices, onChoice) {
  const buttons = choices.map(([value, title]) =>
    h("button", { type: "button", value, click: () => onChoice(value) }, title),
  );
  return {
    element: h("div", { class: "segments", role: "group", "aria-label": label }, ...buttons),
    /** @param {string} value */
    select: (value) => buttons.forEach((button) => button.setAttribute("aria-pressed", String(button.value === value))),
  };
}

/** @param {string} name @param {[string, string][]} choices each a value and its title @param {(value: string) => void} onChoice */
export function dropdown(name, choices, onChoice) {
  const select = h(
    "select",
    { name, change: () => onChoice(select.value) },
    ...choices.map(([value, title]) => h("option", { value }, title)),
  );
  return select;
}

/** Those that begin with the text come first. @param {string[]} options @param {string} text */
export function matching(options, text) {
  const lower = text.toLowerCase();
  const found = options.filter((option) => option.toLowerCase().includes(lower));
  /** @param {string} option */
  const begins = (option) => option.toLowerCase().startsWith(lower);
  return [...found.filter(begins), ...found.filter((option) => !begins(option))];
}

/** A list of suggestions below a field, for the mouse and the keyboard. @param {HTMLInputElement | HTMLTextAreaElement} field @param {(option: string) => void} onPick */
export function suggestions(field, onPick) {
  const list = h("ul", {
    class: "panel suggestions",
    role: "listbox",
    id: newId(),
    hidden: true,
    tabindex: "-1",
    mousedown: (event) => event.preventDefault(),
  });
  /** @type {string[]} */
  let options = [];
  let place = -1;

  /** @param {string[]} all @param {(option: string) => string} [titleOf] */
  function show(all, titleOf = (option) => option) {
    options = document.activeElement === field ? all.slice(0, MAX_SUGGESTIONS) : [];
    fill(
      list,
      ...options.map((option) => h("li", { role: "option", id: newId(), click: () => pick(option) }, titleOf(option))),
    );
    list.hidden = options.length === 0;
    field.setAttribute("aria-expanded", String(!list.hidden));
    mark(-1);
    keepOnScreen(list);
  }

  /** @param {number} next */
  function mark(next) {
    place = next;
    [...list.children].forEach((item, i) => item.setAttribute("aria-selected", String(i === place)));
    field.setAttribute("aria-activedescendant", list.children[place]?.id ?? "");
    list.children[place]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} option */
  function pick(option) {
    show([]);
    onPick(option);
  }

  /** Tells whether it has dealt with the key. @param {KeyboardEvent} event */
  function onKey(event) {
    if (list.hidden || event.isComposing) return false;
    if (event.key === "ArrowDown") mark((place + 1) % options.length);
    else if (event.key === "ArrowUp") mark((Math.max(place, 0) + options.length - 1) % options.length);
    else if (event.key === "Escape") show([]);
    else if ((event.key === "Enter" || event.key === "Tab") && place >= 0) pick(options[place]);
    else return false;
    event.preventDefault();
    return true;
  }

  for (const [name, value] of Object.entries({
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-expanded": "false",
    "aria-controls": list.id,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  })) {
    field.setAttribute(name, value);
  }
  field.addEventListener("blur", () => show([]));
  return { list, show, onKey };
}
