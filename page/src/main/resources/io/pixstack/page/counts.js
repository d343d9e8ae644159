// Counts by reason, each with a bar and an explanation.

/** Makes a bar of each [reason, count], largest first, with the reason's meaning and any details. */
function countBars(counts, colour, meaningOf, details = () => []) {
  const sorted = [...counts].sort((one, other) => other[1] - one[1]);
  return sorted.map(([reason, count]) => {
    const bar = coloured(element("span", { class: "bar" }), colour);
    bar.style.width = `${(100 * count) / sorted[0][1]}%`;
    const meaning = element("p", { class: "note meaning" }, ...withCode(meaningOf(reason) ?? "Its layer or medium does not explain it."));
    return element("div", { class: "count" },
      element("span", {}, reason), element("b", {}, formatCount(count)), bar, meaning, ...details(reason, count));
  });
}

/** Returns a text's parts, of which those in backticks are code. */
const withCode = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
