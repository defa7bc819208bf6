// Changes the page in place, so that a refresh keeps focus, selection and scroll.
// Text from the server only ever goes into textContent.

export const byId = (id) => document.getElementById(id);

export function create(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// Gives a parent one child for each item, and keeps the child of an item that was there before.
export function showEach(parent, items, keyOf, make, update = () => {}) {
  const focused = document.activeElement;
  const spare = new Map([...parent.children].map((child) => [child.dataset.key, child]));
  const children = items.map((item) => {
    const key = keyOf(item);
    const child = spare.get(key) ?? make(item);
    spare.delete(key);
    child.dataset.key = key;
    update(child, item);
    return child;
  });
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  }
  if (focused !== document.activeElement && focused?.isConnected) focused.focus({ preventScroll: true });
}

export function showOptions(select, values, chosen) {
  showEach(select, values, String, (value) => new Option(value, value));
  if (select.value !== chosen) select.value = chosen;
}
