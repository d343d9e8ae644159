// Brings a part of the page up to date in place, so that the focus, a selection and the scroll position survive.

/** Makes an element's children like the wanted ones, of which any may be missing. A data-key tells which is which. */
function patch(parent, ...wanted) {
  const present = new Map(keyed([...parent.childNodes]));
  const fresh = wanted.filter(Boolean).map((node) => (typeof node === "string" ? new Text(node) : node));
  const nodes = keyed(fresh).map(([key, node]) => (present.has(key) ? madeLike(present.get(key), node) : node));
  const kept = new Set(nodes);
  for (const node of [...present.values()].filter((each) => !kept.has(each))) {
    if (holdsFocus(node)) parent.closest("[tabindex]:not(button)")?.focus({ preventScroll: true });
    node.remove();
  }
  let next = parent.firstChild;
  for (const node of nodes) {
    // A node that is moved loses the focus, so the others move round it.
    if (node === next || holdsFocus(node)) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function keyed(nodes) {
  const seen = new Map();
  return nodes.map((node) => {
    const key = `${node.nodeName} ${node.dataset?.key ?? node.id ?? ""}`;
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return [`${seen.get(key)} ${key}`, node];
  });
}

function madeLike(node, model) {
  if (node instanceof Text) {
    setText(node, model.data);
    return node;
  }
  for (const name of new Set([...node.getAttributeNames(), ...model.getAttributeNames()])) {
    const value = model.getAttribute(name);
    if (name === "tabindex" || value === node.getAttribute(name)) continue;
    if (name === "style") node.style.cssText = model.style.cssText;
    else if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  patch(node, ...model.childNodes);
  return node;
}

const holdsFocus = (node) => node.contains(document.activeElement);

/** Makes an element, and leaves out the children that are missing. */
const part = (tag, style, ...children) => element(tag, style ? { class: style } : {}, ...children.filter(Boolean));

/** Makes a paragraph of the page's own words, with code in backticks. */
const prose = (style, text) => part("p", style, ...withCode(text));

/** Returns phrases with a mark between them, such that a line does not break at a callsign's hyphen. */
const unbroken = (phrases, mark) =>
  phrases.flatMap((phrase, index) => (index < phrases.length - 1 ? [part("span", "unbroken", phrase + mark), " "] : [part("span", "unbroken", phrase)]));

function show(node, shown) {
  if (node.hidden === Boolean(shown)) node.hidden = !shown;
}

/** Tells a listener of clicks on whatever, now or later, has a data attribute, and gives it the value. */
function onChoice(parent, name, listener) {
  parent.addEventListener("click", (event) => {
    const target = event.target.closest(`[data-${name}]`);
    if (target) listener(target.getAttribute(`data-${name}`), target);
  });
}
