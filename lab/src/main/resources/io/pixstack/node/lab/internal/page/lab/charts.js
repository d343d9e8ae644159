// Goodput, delivery, latency and overhead over time. Each has a cursor at the player's time, and can be dragged to seek.

const MOST_INTERVALS = 100;
const CHART = { left: 58, right: 8, top: 8, bottom: 20, height: 112 };

/** Joins the recorded slices into intervals that are wide enough to see. */
function intervals() {
  const { step, slices } = data.timeline;
  // Sparse traffic gets wider intervals, so that few are empty.
  const parts = Math.min(MOST_INTERVALS, Math.max(MOST_INTERVALS / 4, data.total.sent / 2 || Infinity));
  const join = Math.max(1, Math.round(clockStep(data.duration || 1, parts) / step));
  const count = Math.max(1, Math.ceil(data.duration / (step * join)));
  const rows = Array.from({ length: count }, () =>
    ({ sent: 0, delivered: 0, latencies: 0, slowest: 0, frames: 0, routing: 0, streamed: 0 }));
  slices.forEach(([sent, delivered, latencies, slowest, frames, routing, streamed], index) => {
    const row = rows[Math.min(count - 1, Math.floor(index / join))];
    row.sent += sent;
    row.delivered += delivered;
    row.latencies += latencies;
    row.slowest = Math.max(row.slowest, slowest);
    row.frames += frames;
    row.routing += routing;
    row.streamed += streamed;
  });
  return { length: step * join, rows };
}

/** An axis gives its ticks, and a value's height from 0 to 1. */
function linearAxis(most) {
  const step = Math.max(1, roundStep(most || 1, 3));
  const steps = Math.max(1, Math.ceil(most / step));
  return { ticks: Array.from({ length: steps + 1 }, (_, tick) => tick * step), height: (value) => value / (steps * step) };
}

function logarithmicAxis(least, most) {
  const low = Math.floor(Math.log10(least));
  const stride = Math.ceil((Math.log10(most) - low) / 5);
  const steps = Math.ceil((Math.log10(most) - low) / stride);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, tick) => 10 ** (low + tick * stride)),
    height: (value) => Math.max(0, Math.log10(value) - low) / (steps * stride),
  };
}

function showCharts(player) {
  const timeline = intervals();
  const each = formatDuration(timeline.length);
  const most = (value) => Math.max(...timeline.rows.map(value));
  const mean = (row) => (row.delivered ? row.latencies / row.delivered : null);
  const slowest = (row) => (row.delivered ? row.slowest : null);
  const shortCount = (count) => SHORT_COUNTS.format(count);

  if (data.stream) {
    const rate = (row) => (row.streamed * SECOND) / timeline.length;
    showChart(player, timeline, {
      title: "Goodput",
      unit: `bytes a second, in each ${each}`,
      axis: linearAxis(most(rate)),
      label: shortCount,
      series: [{ name: "all streams", colour: "var(--accent)", bar: (row) => [0, rate(row)], text: (row) => formatRate(rate(row)) }],
    });
  }
  if (data.total.sent) {
    showChart(player, timeline, {
      title: "Delivery",
      unit: `of the packets sent in each ${each}`,
      axis: linearAxis(most((row) => row.sent)),
      label: shortCount,
      series: [
        { name: "delivered", colour: "var(--good)", bar: (row) => [0, row.delivered], text: (row) => formatShare(row.delivered, row.sent) },
        { name: "not delivered", colour: "var(--bad)", bar: (row) => [row.delivered, row.sent], text: (row) => formatCount(row.sent - row.delivered) },
      ],
    });
  }
  if (data.total.delivered) {
    const [least, top] = [Math.min(...timeline.rows.map((row) => mean(row) || Infinity)), most(slowest)];
    const spread = top > 30 * least;
    showChart(player, timeline, {
      title: "Latency",
      unit: spread ? "on a logarithmic scale" : `of the packets sent in each ${each}`,
      axis: spread ? logarithmicAxis(least, top) : linearAxis(top),
      label: formatDuration,
      series: [
        { name: "slowest", colour: "var(--muted)", dot: slowest, text: (row) => formatDuration(slowest(row)) },
        { name: "mean", colour: "var(--accent)", dot: mean, joined: true, text: (row) => formatDuration(mean(row)) },
      ],
    });
  }
  showChart(player, timeline, {
    title: "Overhead",
    unit: `routing transmissions in each ${each}`,
    axis: linearAxis(most((row) => row.routing)),
    label: shortCount,
    series: [{
      name: "routing",
      colour: "var(--warn)",
      bar: (row) => [0, row.routing],
      text: (row) => `${formatCount(row.routing)} of ${counted(row.frames, "frame")}`,
    }],
  });
}

function showChart(player, timeline, chart) {
  const svg = svgElement("svg", { class: "chart", role: "img", "aria-label": `${chart.title} over time` });
  const cursor = element("div", { class: "cursor" });
  const readings = chart.series.map(() => element("b"));
  byId("charts").append(element("section", { class: "card" },
    element("h2", {}, `${chart.title} `, element("span", { class: "note" }, chart.unit)),
    element("p", { class: "legend" },
      ...chart.series.map(({ name, colour }, index) => element("span", {}, swatch(colour), `${name} `, readings[index]))),
    element("div", { class: "plot" }, svg, cursor)));

  let width = 0;
  const x = (time) => CHART.left + width * Math.min(1, time / (data.duration || 1));
  new ResizeObserver(([{ contentRect }]) => {
    width = Math.max(1, contentRect.width - CHART.left - CHART.right);
    const y = (value) => CHART.top + (CHART.height - CHART.top - CHART.bottom) * (1 - chart.axis.height(value));
    svg.replaceChildren(...axes(chart, width, x, y), ...chart.series.flatMap((series) => marks(series, timeline, x, y)));
    player.refresh();
  }).observe(svg.parentNode);

  const seek = (event) =>
    player.seek(((event.clientX - svg.getBoundingClientRect().left - CHART.left) / width) * data.duration);
  svg.onpointerdown = (event) => {
    svg.setPointerCapture(event.pointerId);
    seek(event);
  };
  svg.onpointermove = (event) => svg.hasPointerCapture(event.pointerId) && seek(event);
  player.onChange(() => {
    const row = timeline.rows[Math.floor(player.time / timeline.length)] ?? timeline.rows.at(-1);
    chart.series.forEach((series, index) => setText(readings[index], series.text(row)));
    cursor.style.transform = `translateX(${x(player.time)}px)`;
  });
}

function axes(chart, width, x, y) {
  const parts = chart.axis.ticks.flatMap((tick) => [
    svgElement("line", { class: "grid", x1: CHART.left, x2: CHART.left + width, y1: y(tick), y2: y(tick) }),
    svgElement("text", { x: CHART.left - 6, y: y(tick) + 4, "text-anchor": "end" }, chart.label(tick)),
  ]);
  const step = clockStep(data.duration || 1, Math.max(1, width / 80));
  for (let time = 0; time <= data.duration; time += step) {
    const anchor = x(time) > CHART.left + width - 20 ? "end" : "middle";
    const text = step < SECOND || step >= HOUR ? formatDuration(time) : formatClock(time);
    parts.push(svgElement("text", { x: x(time), y: CHART.height - 4, "text-anchor": anchor }, text));
  }
  return parts;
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
