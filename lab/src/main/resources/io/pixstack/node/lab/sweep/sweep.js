// A plot's margins were made without knowing the reader's font. Each picture grows until all its labels are inside.

for (const chart of document.querySelectorAll("svg.chart")) {
  const EDGE = 3;
  const frame = chart.viewBox.baseVal;
  const drawn = chart.getBBox();
  const left = Math.min(frame.x, drawn.x - EDGE);
  const top = Math.min(frame.y, drawn.y - EDGE);
  const right = Math.max(frame.x + frame.width, drawn.x + drawn.width + EDGE);
  const bottom = Math.max(frame.y + frame.height, drawn.y + drawn.height + EDGE);
  chart.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
}
