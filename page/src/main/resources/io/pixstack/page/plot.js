// Draws values over time. An axis of values gives its ticks, a tick's label, and a value's height from 0 to 1.

const CHART = { left: 44, right: 8, top: 8, bottom: 20, height: 112 };

const AXIS_FONT = `11px ${getComputedStyle(document.body).fontFamily}`;

function linearAxis(most, label, stepOf = roundStep) {
  const step = Math.max(1, stepOf(most || 1, 3));
  const steps = Math.max(1, Math.ceil(most / step));
  const ticks = Array.from({ length: steps + 1 }, (_, tick) => tick * step);
  return { ticks, label, height: (value) => value / (steps * step) };
}

/** Returns the room in pixels that an axis needs for its labels. */
const roomFor = (axis) => Math.ceil(Math.max(...axis.ticks.map((tick) => textWidth(axis.label(tick), AXIS_FONT))));

/**
 * Draws { axis, series, intervals } in a picture of a width, with a margin on the left for the axis. A series has a colour,
 * and a bar or a dot for each of the intervals' rows. Times are each a [time, label], and x gives a time's place.
 */
function drawPlot(svg, { axis, series, intervals }, { left, width, times, x }) {
  const y = (value) => CHART.top + (CHART.height - CHART.top - CHART.bottom) * (1 - axis.height(value));
  const right = Math.max(left + 1, width - CHART.right);
  const grid = axis.ticks.flatMap((tick) => [
    svgElement("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
    svgElement("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, axis.label(tick)),
  ]);
  const labels = times.map(([time, label]) => {
    const middle = Math.min(x(time), width - textWidth(label, AXIS_FONT) / 2 - 1);
    return svgElement("text", { x: middle, y: CHART.height - 4, "text-anchor": "middle" }, label);
  });
  svg.replaceChildren(...grid, ...labels, ...series.flatMap((each) => marks(each, intervals, x, y)));
}

function marks(series, { rows, length }, x, y) {
  const path = (kind, steps) => coloured(svgElement("path", { class: kind, d: steps.join("") }), series.colour);
  if (series.bar) {
    return [path("bars", rows.map((row, index) => {
      const [low, high] = series.bar(row);
      const [left, right] = [x(index * length), x((index + 0.8) * length)];
      // One packet among thousands still shows.
      return high > low ? `M${left} ${y(low)}V${Math.min(y(high), y(low) - 1)}H${right}V${y(low)}Z` : "";
    }))];
  }
  const points = rows.flatMap((row, index) =>
    (series.dot(row) === null ? [] : [`${x((index + 0.4) * length)} ${y(series.dot(row))}`]));
  const dots = path("dots", points.map((point) => `M${point}h0`));
  return series.joined ? [path("line", points.map((point, index) => (index ? "L" : "M") + point)), dots] : [dots];
}
