// What the network was like at a given time. ReportData.java describes the data.

/** Returns how many of some items, which are in order of time, are no later than a time. */
function countUntil(items, time, timeOf = (item) => item) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

const startOf = (row) => row[0];

/** A track is a list of [time, x, y]. */
function positionAt(track, time) {
  const passed = countUntil(track, time, startOf);
  const [since, x, y] = track[Math.max(0, passed - 1)];
  if (passed === 0 || passed === track.length) return { x, y };
  const [until, nextX, nextY] = track[passed];
  const share = (time - since) / (until - since);
  return { x: x + share * (nextX - x), y: y + share * (nextY - y) };
}

/** Returns the path of a flow's latest delivery, unless the flow has ended, or the next is long overdue, or none follows and the path is down. */
function routeAt(flow, time) {
  const [, until, path] = flow.routes[countUntil(flow.routes, time, startOf) - 1] ?? [];
  if (!path || time > until + flow.patience || time > (flow.end ?? Infinity)) return null;
  const { stopped, isCut } = outagesAt(time);
  const down = (node, hop) => stopped.has(node) || (hop > 0 && isCut(path[hop - 1], node));
  return time > until && path.some(down) ? null : path;
}

/** Returns the nodes that are stopped at a time, and the pairs that are cut. Every flow asks, so the answer is kept. */
const outagesAt = (() => {
  let latest = {};
  const key = (one, other) => `${Math.min(one, other)} ${Math.max(one, other)}`;
  return (time) => {
    if (time === latest.time) return latest;
    const holding = (spans) =>
      spans.filter(([from, until]) => from <= time && (until === null || time < until)).map((row) => row[2]);
    const cuts = holding(data.cuts);
    const severed = new Set(cuts.map((pair) => key(...pair)));
    const isCut = (one, other) => severed.size > 0 && severed.has(key(one, other));
    return (latest = { time, stopped: new Set(holding(data.stops).flat()), cuts, isCut });
  };
})();

const requestsByNode = data.nodes.map(() => []);
data.requests.forEach(([time, node]) => requestsByNode[node].push(time));

/** Returns the time since a node last broadcast a request. */
function requestAge(node, time) {
  const times = requestsByNode[node];
  return time - (times[countUntil(times, time) - 1] ?? -Infinity);
}

/** Requests less than a usual gap or so apart are one burst: some milliseconds on 802.11, seconds at 1200 bit/s. */
const burstGap = (() => {
  const gaps = Float64Array.from(data.requests.slice(1), ([time], index) => time - data.requests[index][0]).sort();
  return Math.min(10 * SECOND, Math.max(MILLISECOND, 12 * (gaps[gaps.length >> 2] ?? 0)));
})();

/** Returns the first burst of requests that starts after a time, or else the first of the run. */
function burstAfter(time) {
  const follows = (index) =>
    index > 0 && index < data.requests.length && data.requests[index][0] - data.requests[index - 1][0] <= burstGap;
  let first = countUntil(data.requests, time, startOf);
  while (follows(first)) first++;
  if (first === data.requests.length) first = 0;
  let last = first;
  while (follows(last + 1) && last - first < data.nodes.length) last++;
  return { from: data.requests[first][0], until: data.requests[last][0] };
}

/** Returns the pairs of nodes on the field that are within range, or null if there are more than a limit. */
function pairsInRange(nodes, positions, limit) {
  const eastwards = [...nodes].sort((one, other) => positions[one].x - positions[other].x);
  const pairs = [];
  for (let i = 0; i < eastwards.length; i++) {
    const here = positions[eastwards[i]];
    for (let j = i + 1; j < eastwards.length && positions[eastwards[j]].x - here.x <= data.range; j++) {
      const there = positions[eastwards[j]];
      if ((there.x - here.x) ** 2 + (there.y - here.y) ** 2 <= data.range ** 2) pairs.push([eastwards[i], eastwards[j]]);
    }
    if (pairs.length > limit) return null;
  }
  return pairs;
}
