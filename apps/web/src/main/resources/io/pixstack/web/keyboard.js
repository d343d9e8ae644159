// What the keyboard and a screen reader need.

const ARROW_STEPS = new Map([["ArrowDown", 1], ["ArrowRight", 1], ["ArrowUp", -1], ["ArrowLeft", -1], ["Home", -Infinity], ["End", Infinity]]);
const MOST_NEWS = 5;

/** Makes a list's buttons one stop for Tab, with the arrows to move among them. Returns what to call when the list changes. */
function oneTabStop(list) {
  const buttons = () => [...list.querySelectorAll("button")];
  const renew = () => {
    const all = buttons();
    const stop = all.find(holdsFocus) ?? all.find((button) => button.getAttribute("aria-pressed") === "true")
      ?? all.at(list.getAttribute("role") === "toolbar" ? 0 : -1);
    for (const button of all) {
      const index = button === stop ? 0 : -1;
      if (button.tabIndex !== index) button.tabIndex = index;
    }
  };
  list.addEventListener("focusin", renew);
  list.addEventListener("keydown", (event) => {
    const all = buttons();
    const at = all.indexOf(event.target);
    if (at < 0 || !ARROW_STEPS.has(event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    all[Math.max(0, Math.min(all.length - 1, at + ARROW_STEPS.get(event.key)))].focus();
  });
  return renew;
}

/** Has a screen reader say something when it next falls silent. */
function announce(text) {
  const news = byId("news");
  news.append(element("p", {}, text));
  if (news.children.length > MOST_NEWS) news.firstChild.remove();
}

function goTo(node, block = "nearest") {
  node.focus({ preventScroll: true });
  node.scrollIntoView({ block });
}
