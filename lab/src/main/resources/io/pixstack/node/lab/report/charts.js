// What the charts show: goodput, delivery and latency, of all flows or the one that is followed, and overhead.

const MOST_INTERVALS = 100;

function showCharts(player) {
  const { total } = data;
  const add = (title) => {
    const chart = new Chart(player, title);
    byId("charts").append(chart.card);
    return chart;
  };
  const ofTraffic = [["Goodput", goodputOf, total.stream], ["Delivery", deliveryOf, total.sent], ["Latency", latencyOf, total.delivered]]
    .filter(([, , wanted]) => wanted)
    .map(([title, contentOf]) => [add(title), contentOf]);
  const overhead = add("Overhead");
  player.onFollow((flow) => {
    const intervals = intervalsOf(flow ?? total);
    ofTraffic.forEach(([chart, contentOf]) => chart.show({ intervals, ...contentOf(intervals, flow) }));
    const all = intervalsOf(total);
    overhead.show({ intervals: all, ...overheadOf(all, flow) });
  });
}

/** Joins the recorded slices of a flow, or of the total, into intervals that are wide enough to see. */
function intervalsOf({ timeline: { step, slices }, sent: packets }) {
  // Sparse traffic gets wider intervals, so that few are empty.
  const parts = Math.min(MOST_INTERVALS, Math.max(MOST_INTERVALS / 4, packets / 2 || Infinity));
  const join = Math.max(1, Math.round(clockStep(data.duration || 1, parts) / step));
  const count = Math.max(1, Math.ceil(data.duration / (step * join)));
  const rows = Array.from({ length: count }, () =>
    ({ sent: 0, delivered: 0, latencies: 0, slowest: 0, streamed: 0, frames: 0, routing: 0 }));
  slices.forEach(([sent, delivered, latencies, slowest, streamed, frames = 0, routing = 0], index) => {
    const row = rows[Math.min(count - 1, Math.floor(index / join))];
    row.sent += sent;
    row.delivered += delivered;
    row.latencies += latencies;
    row.slowest = Math.max(row.slowest, slowest);
    row.streamed += streamed;
    row.frames += frames;
    row.routing += routing;
  });
  return { length: step * join, rows, each: `each ${formatDuration(step * join)}` };
}

const greatest = (rows, value) => Math.max(...rows.map(value));

const scopeOf = (flow, unit) => (flow ? `${flow.name}: ${unit}` : unit);

function goodputOf({ rows, length, each }, flow) {
  const rate = (row) => (row.streamed * SECOND) / length;
  return {
    scope: scopeOf(flow, flow && !flow.stream ? "it is not a stream" : `bytes a second, in ${each}`),
    axis: countAxis(greatest(rows, rate)),
    series: [{ name: flow ? "delivered" : "all streams", colour: "var(--accent)", bar: (row) => [0, rate(row)], text: (row) => formatRate(rate(row)) }],
  };
}

function deliveryOf({ rows, each }, flow) {
  return {
    scope: scopeOf(flow, `packets sent in ${each}`),
    axis: countAxis(greatest(rows, (row) => row.sent)),
    series: [
      { name: "delivered", colour: "var(--good)", bar: (row) => [0, row.delivered], text: (row) => formatShare(row.delivered, row.sent) },
      { name: "not delivered", colour: "var(--bad)", bar: (row) => [row.delivered, row.sent], text: (row) => formatCount(row.sent - row.delivered) },
    ],
  };
}

function latencyOf({ rows, each }, flow) {
  const mean = (row) => (row.delivered ? row.latencies / row.delivered : null);
  const slowest = (row) => (row.delivered ? row.slowest : null);
  const [least, most] = [Math.min(...rows.map((row) => mean(row) || Infinity)), greatest(rows, slowest)];
  const spread = most > 30 * Math.max(1, least);
  return {
    scope: scopeOf(flow, spread ? "logarithmic scale" : `packets sent in ${each}`),
    axis: spread ? logarithmicDurationAxis(least, most) : durationAxis(most),
    series: [
      { name: "slowest", colour: "var(--muted)", dot: slowest, text: (row) => formatDuration(slowest(row)) },
      { name: "mean", colour: "var(--accent)", dot: mean, joined: true, text: (row) => formatDuration(mean(row)) },
    ],
  };
}

/** A routing message serves no one flow. */
function overheadOf({ rows, each }, flow) {
  return {
    scope: flow ? `the whole network, in ${each}` : `routing transmissions in ${each}`,
    axis: countAxis(greatest(rows, (row) => row.routing)),
    series: [{
      name: "routing",
      colour: "var(--warn)",
      bar: (row) => [0, row.routing],
      text: (row) => `${formatCount(row.routing)} of ${counted(row.frames, "frame")}`,
    }],
  };
}
