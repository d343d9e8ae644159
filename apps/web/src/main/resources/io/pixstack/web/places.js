// Where the stations stand on the map. They move only when the picture would otherwise mislead, and never overlap.

/** The most pixels to a hop, and how much more a picture may be stretched one way than the other. */
const LONGEST_HOP = 230;
const MOST_STRETCH = 1.9;
/** How many times the area of its markers a map has, at least. */
const ELBOW_ROOM = 2.6;
const HEIGHT_STEP = 40;
const SEARCH_STEP = 6;
const PARTING_ROUNDS = 120;
/** More stations than this fill the map, whatever that does to the picture's shape. */
const CROWD = 12;

/** Returns a point in hops for each vertex, as near as it can to where it was, if it was anywhere. */
function arranged(before, lines) {
  const neighbours = neighboursOf(before.length, lines);
  const hops = before.map((_, vertex) => hopsFrom(vertex, neighbours));
  const afresh = lyingFlat(placeByHops(before.map(() => null), lines), lines);
  const tolerated = 1.3 * strainOf(afresh, hops) + 0.015 + 0.22 / before.length;
  if (before.filter(Boolean).length < 2) return afresh;
  if (before.every(Boolean) && strainOf(before, hops) <= tolerated) return before;
  const beside = (vertex) => {
    const near = neighbours[vertex].map((other) => before[other]).find(Boolean);
    return near ? { x: near.x + Math.cos(vertex * GOLDEN_ANGLE) / 2, y: near.y + Math.sin(vertex * GOLDEN_ANGLE) / 2 } : null;
  };
  const eased = placeByHops(before.map((point, vertex) => point ?? beside(vertex)), lines);
  const isGood = strainOf(eased, hops) <= tolerated && boxAround(eased).height <= 1.3 * boxAround(afresh).height + 0.3;
  return isGood ? eased : afresh;
}

/** Returns the mean square of the share by which distances on the map miss those in hops. */
function strainOf(points, hops) {
  let [sum, pairs] = [0, 0];
  points.forEach((point, one) => hops[one].forEach((wanted, other) => {
    if (other <= one || wanted === Infinity) return;
    sum += (Math.hypot(point.x - points[other].x, point.y - points[other].y) / wanted - 1) ** 2;
    pairs++;
  }));
  return pairs ? sum / pairs : 0;
}

/** Gives each point a box in pixels, { x, y, width, height } about its middle. The map grows taller until all fit. */
function boxesFor(points, sizes, width, leastHeight) {
  const area = sizes.reduce((sum, size) => sum + size.width * size.height, 0);
  const wanted = Math.max(leastHeight, HEIGHT_STEP * Math.ceil((ELBOW_ROOM * area) / width / HEIGHT_STEP));
  for (let height = wanted; ; height += HEIGHT_STEP * Math.ceil(height / 400)) {
    const boxes = [];
    const fits = parted(spread(points, sizes, width, height), width, height).every((wish) => {
      const box = nearestFree(wish, boxes, width, height);
      return box && boxes.push(box);
    });
    if (fits) return { boxes, height };
  }
}

/** Scales a picture to a map, and stands it upright if that is narrow. */
function spread(points, sizes, width, height) {
  const turned = height > 0.9 * width ? points.map(({ x, y }) => ({ x: -y, y: -x })) : points;
  const crowded = points.length > CROWD;
  const picture = crowded ? evened(evened(turned, "x"), "y") : turned;
  const world = boxAround(picture);
  const margin = (side) => Math.max(...sizes.map((size) => size[side])) + Math.min(width, height) / (crowded ? 24 : 12);
  const [longest, stretch] = crowded ? [1e4, 1e4] : [LONGEST_HOP, MOST_STRETCH];
  const across = Math.min(longest, Math.max(1, width - margin("width")) / world.width);
  const down = Math.min(longest, (height - margin("height")) / world.height);
  return picture.map(({ x, y }, index) => ({
    x: width / 2 + (x - world.x) * Math.min(across, stretch * down),
    y: height / 2 - (y - world.y) * Math.min(down, stretch * across),
    ...sizes[index],
  }));
}

/** Moves points along an axis halfway to being evenly spaced, which gives a cluster room at the cost of empty parts. */
function evened(points, axis) {
  const values = points.map((point) => point[axis]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const shareBelow = (value) => values.reduce((sum, other) => sum + 1 + Math.tanh(4 * (value - other)), 0) / (2 * values.length);
  return points.map((point) => ({ ...point, [axis]: (point[axis] + least + (most - least) * shareBelow(point[axis])) / 2 }));
}

/** Lets boxes that touch push each other aside, so that each moves a little and none far. */
function parted(boxes, width, height) {
  for (let round = 0, touching = true; touching && round < PARTING_ROUNDS; round++) {
    touching = false;
    boxes.forEach((one, index) => {
      for (const other of boxes.slice(index + 1)) {
        const [wide, high] = [(one.width + other.width) / 2 + SEARCH_STEP, (one.height + other.height) / 2 + SEARCH_STEP];
        const [east, south] = [(other.x - one.x) / wide, (other.y - one.y) / high];
        const depth = 1 - Math.max(Math.abs(east), Math.abs(south));
        if (depth < 0.02) continue;
        const push = depth / 2 / (Math.hypot(east, south) || 1);
        [one.x, one.y] = [one.x - push * east * wide, one.y - push * south * high];
        [other.x, other.y] = [other.x + push * east * wide, other.y + push * south * high];
        touching = true;
      }
      one.x = Math.max(one.width / 2 + 2, Math.min(width - one.width / 2 - 2, one.x));
      one.y = Math.max(one.height / 2 + 2, Math.min(height - one.height / 2 - 2, one.y));
    });
  }
  return boxes;
}

const overlap = (one, other) =>
  2 * Math.abs(one.x - other.x) < one.width + other.width && 2 * Math.abs(one.y - other.y) < one.height + other.height;

/** Looks in ever wider rings round a box for a place inside the map that is not taken. */
function nearestFree(box, taken, width, height) {
  const frame = { x: width / 2, y: height / 2, width: Math.max(1, width - 2 * box.width), height: height - 2 * box.height };
  for (let radius = 0; radius < Math.max(width, height / 2); radius += SEARCH_STEP) {
    for (let turn = 0; turn < 2 * Math.PI; turn += SEARCH_STEP / radius) {
      const moved = { ...box, x: Math.round(box.x + radius * Math.cos(turn)), y: Math.round(box.y + radius * Math.sin(turn)) };
      if (overlap(moved, frame) && !taken.some((other) => overlap(moved, other))) return moved;
    }
  }
  return null;
}
