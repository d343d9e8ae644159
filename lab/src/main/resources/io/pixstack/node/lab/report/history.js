// What the network was like at a given time. ReportData.java and TrafficData.java describe the data.

/** Nodes can part and meet again between the packets of a flow that is slower than this. */
const SPARSE_GAP = 2 * SECOND;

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

/** Returns the last of some rows that starts no later than a time. */
const latestRow = (rows, time) => rows[countUntil(rows, time, startOf) - 1];

/** A track is a list of [time, x, y]. */
function positionAt(track, time) {
  const passed = countUntil(track, time, startOf);
  const [since, x, y] = track[Math.max(0, passed - 1)];
  if (passed === 0 || passed === track.length) return { x, y };
  const [until, nextX, nextY] = track[passed];
  const share = (time - since) / (until - since);
  return { x: x + share * (nextX - x), y: y + share * (nextY - y) };
}

/** Returns the [from, until] of the outage that a flow is in, if it is in one. */
function outageAt(flow, time) {
  const { lastOutage } = flow;
  if (lastOutage && lastOutage[0] <= time && time <= lastOutage[1]) return lastOutage;
  const outage = latestRow(flow.outages, time);
  return outage && time < outage[1] ? outage : null;
}

/** Returns the path by which a flow's packets are arriving, or null. */
function routeAt(flow, time) {
  const [from, until, path, lastArrival] = latestRow(flow.routes, time) ?? [];
  if (!path || time >= until || time >= (flow.lastOutage?.[0] ?? Infinity)) return null;
  const unproven = time > lastArrival || flow.gap > SPARSE_GAP;
  const parted = (node, hop) => hop > 0 && haveParted(path[hop - 1], node, time, [from, lastArrival]);
  return unproven && path.some(parted) ? null : path;
}

/** A fading signal can carry beyond the range, so two nodes must also be farther apart than when packets crossed. */
function haveParted(one, other, time, crossings) {
  if (!data.tracks[one] || !data.tracks[other]) return false;
  const distanceAt = (moment) => {
    const [here, there] = [one, other].map((node) => positionAt(data.tracks[node], moment));
    return Math.hypot(here.x - there.x, here.y - there.y);
  };
  const distance = distanceAt(time);
  return distance > data.range && crossings.every((moment) => distance > distanceAt(moment));
}

/** Returns the nodes that are stopped at a time, and the pairs that are cut. */
function faultsAt(time) {
  const key = (one, other) => `${Math.min(one, other)} ${Math.max(one, other)}`;
  const holding = (spans) =>
    spans.filter(([from, until]) => from <= time && (until === null || time < until)).map((row) => row[2]);
  const cuts = holding(data.cuts);
  const severed = new Set(cuts.map((pair) => key(...pair)));
  const isCut = (one, other) => severed.size > 0 && severed.has(key(one, other));
  return { stopped: new Set(holding(data.stops).flat()), cuts, isCut };
}

/**
 * Takes rows that start with [time, node]. Returns a map from each node that has one within a life before a time to the
 * age of its latest, from 0 to 1.
 */
function recentByNode(rows, time, life, wanted = () => true) {
  const ages = new Map();
  for (let index = countUntil(rows, time, startOf) - 1; index >= 0 && time - rows[index][0] < life; index--) {
    const [at, node] = rows[index];
    if (!ages.has(node) && wanted(rows[index])) ages.set(node, (time - at) / life);
  }
  return ages;
}

/** Returns the pairs that hear each other on a field with shadowing, or null if there are more than a limit. */
function fieldLinksAt(time, limit) {
  const open = data.fieldLinks.filter(([from, until]) => from <= time && (until === null || time < until));
  return open.length > limit ? null : open.map(([, , pair]) => pair);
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
