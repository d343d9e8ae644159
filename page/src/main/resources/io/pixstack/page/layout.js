// Places the vertices of a graph by stress majorization: distances on the map approach distances in hops.
// Nothing is random, so a graph always gets the same picture.

const LAYOUT_ROUNDS = 200;
const LAYOUT_PIVOTS = 250;
const LAYOUT_PAIRS = 250_000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Returns a point for each vertex, in hops. One that is known starts there, and stays there if it is fixed. On a field,
 * vertices that no path joins are only kept from touching.
 */
function placeByHops(known, lines, onField = false) {
  const neighbours = neighboursOf(known.length, lines);
  const pivots = choosePivots(neighbours);
  const points = known.map((point, vertex) => (point ? { ...point } : firstGuess(vertex, pivots)));
  for (let round = 0; round < LAYOUT_ROUNDS; round++) {
    points.forEach((point, vertex) => point.fixed || relax(vertex, points, neighbours[vertex], pivots, onField));
  }
  return points;
}

function neighboursOf(count, lines) {
  const neighbours = Array.from({ length: count }, () => []);
  for (const [one, other] of lines) {
    neighbours[one].push(other);
    neighbours[other].push(one);
  }
  return neighbours;
}

function hopsFrom(start, neighbours) {
  const hops = new Float64Array(neighbours.length).fill(Infinity);
  hops[start] = 0;
  const queue = [start];
  for (const vertex of queue) {
    for (const next of neighbours[vertex]) {
      if (hops[next] === Infinity) {
        hops[next] = hops[vertex] + 1;
        queue.push(next);
      }
    }
  }
  return hops;
}

/** Picks vertices far from each other to measure the rest from. In a small network that is all of them. */
function choosePivots(neighbours) {
  const wanted = Math.min(neighbours.length, LAYOUT_PIVOTS, Math.max(8, LAYOUT_PAIRS / neighbours.length));
  const nearest = neighbours.map(() => Infinity);
  const pivots = [];
  for (let vertex = 0; pivots.length < wanted; vertex = nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)))) {
    const hops = hopsFrom(vertex, neighbours);
    const reach = hops.reduce((most, each) => (each < Infinity ? Math.max(most, each) : most), 0);
    hops.forEach((each, other) => (nearest[other] = Math.min(nearest[other], each)));
    pivots.push({ vertex, hops, apart: reach / 2 + 1.5 });
  }
  return pivots;
}

function firstGuess(vertex, pivots) {
  const from = (index) => {
    const { hops, apart } = pivots[index % pivots.length];
    return hops[vertex] < Infinity ? hops[vertex] : apart;
  };
  // The nudge parts vertices that are equally far from everything.
  return {
    x: (from(0) - from(1)) / 2 + 0.3 * Math.cos(vertex * GOLDEN_ANGLE),
    y: (from(2) - from(3)) / 2 + 0.3 * Math.sin(vertex * GOLDEN_ANGLE),
  };
}

/** Moves a vertex to the weighted mean of where each other would have it. */
function relax(vertex, points, neighbours, pivots, onField) {
  const point = points[vertex];
  let [x, y, weights] = [0, 0, 0];
  const keep = (other, wanted, orFarther) => {
    const distance = Math.sqrt((point.x - other.x) ** 2 + (point.y - other.y) ** 2) || 1e-9;
    if (orFarther && distance > wanted) return;
    const weight = 1 / wanted ** 2;
    x += weight * (other.x + (wanted * (point.x - other.x)) / distance);
    y += weight * (other.y + (wanted * (point.y - other.y)) / distance);
    weights += weight;
  };
  neighbours.forEach((other) => keep(points[other], 1, false));
  for (const pivot of pivots) {
    const hops = pivot.hops[vertex];
    if (hops === Infinity) keep(points[pivot.vertex], onField ? 1 : pivot.apart, onField);
    else if (hops > 1) keep(points[pivot.vertex], hops, false);
  }
  if (weights) [point.x, point.y] = [x / weights, y / weights];
}

/** Turns a picture to its least height, with its first node at the upper left. A square one reads row by row. */
function lyingFlat(points, lines) {
  let best = { height: Infinity };
  for (const turn of turnsToTry(points, lines)) {
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const turned = points.map(({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }));
    const box = boxAround(turned);
    if (box.height < best.height - 1e-6) best = { ...box, turned };
  }
  const [east, north] = [best.turned[0].x <= best.x ? 1 : -1, best.turned[0].y >= best.y ? 1 : -1];
  const flat = best.turned.map(({ x, y }) => ({ x: x * east, y: y * north }));
  const [first, second = first] = flat;
  const readsDown = best.width < 1.05 * best.height && first.y - second.y > second.x - first.x;
  return readsDown ? flat.map(({ x, y }) => ({ x: -y, y: -x })) : flat;
}

/** If most lines are parallel or at right angles, as in a grid, only the turns that make them upright will do. */
function turnsToTry(points, lines) {
  const headings = lines.map(([from, to]) => Math.atan2(points[to].y - points[from].y, points[to].x - points[from].x));
  const [cos, sin] = [Math.cos, Math.sin].map((part) => headings.reduce((sum, heading) => sum + part(4 * heading), 0));
  if (Math.hypot(cos, sin) > 0.7 * lines.length) return [0, Math.PI / 2].map((turn) => turn - Math.atan2(sin, cos) / 4);
  return Array.from({ length: 180 }, (_, degrees) => (degrees * Math.PI) / 180);
}

/** Returns the centre and the size of some points. */
function boxAround(points) {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    [west, east, south, north] = [Math.min(west, x), Math.max(east, x), Math.min(south, y), Math.max(north, y)];
  }
  return { x: (west + east) / 2, y: (south + north) / 2, width: east - west, height: north - south };
}
