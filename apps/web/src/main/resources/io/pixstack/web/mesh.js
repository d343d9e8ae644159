// The stations and links that this station knows of, and the one that the user has chosen.

const ROUTE_TABLES = ["dsr-routes", "aodv-routes", "rip-routes", "ospf-neighbors", "keynet-routes", "routes"];

const gradeOf = (quality) => (quality === null ? "unknown" : quality >= 80 ? "good" : quality >= 50 ? "warn" : "bad");

/** News of a station that is well takes up to two beacons for each hop, and beacons are rarer in a crowd. */
function isStale(age, hops, stations) {
  const period = Math.max(10, 1.5 * stations) * MINUTE;
  return age > period * (0.5 + 2 * (hops ?? 1));
}

class Mesh {
  /** This station first, then the rest by their labels. */
  nodes = [];
  links = [];
  chosen = null;
  #station;
  #byLabel = new Map();
  #listeners = [];

  constructor(station) {
    this.#station = station;
    station.on(["map", "stations", "tick", ...ROUTE_TABLES], () => this.#read());
  }

  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** Finds a station by its callsign or its address. */
  find(label) {
    return this.#byLabel.get(label);
  }

  choose(id) {
    this.chosen = this.find(id) ?? null;
    this.#listeners.forEach((listener) => listener());
  }

  /** Returns the labels along the route to a station that is in use, or else along the shortest path, or else null. */
  routeTo(node) {
    const [self] = this.nodes;
    const used = ROUTE_TABLES.flatMap((name) => this.#station.tables.get(name)?.rows ?? []).flat()
      .filter((cell) => String(cell).includes(" > "))
      .map((cell) => cell.split(" > ").map((label) => this.find(label)?.id ?? label))
      .find((path) => path[0] === self.id && path.at(-1) === node.id);
    if (used) return { path: used, used: true };
    const via = this.find(node.via);
    const path = (via && via !== self && shortestPath([self, via], node)) || shortestPath([self], node);
    return path && { path: path.map(({ id }) => id), used: false };
  }

  #read() {
    const { map, now } = this.#station;
    const rows = new Map(this.#station.rows("stations").reverse().map((row) => [row.callsign, row]));
    const number = (cell) => (typeof cell === "number" ? cell : null);
    this.nodes = map.nodes.map((node) => {
      const { text = "", via = "", services = "", "quality-percent": quality, "last-heard": heard } = rows.get(node.id) ?? {};
      const stale = number(heard) !== null && isStale((now - heard) * MILLISECOND, node.hops, map.nodes.length);
      return { ...node, name: nameBeside(node.id, node.name), text, via, services, quality: number(quality), heard: number(heard), stale, links: [] };
    }).sort((one, other) => other.self - one.self || NATURAL_ORDER.compare(one.id, other.id));
    this.#byLabel = new Map(["address", "id"].flatMap((key) => this.nodes.filter((node) => node[key]).map((node) => [node[key], node])));
    this.links = map.links.map((link) => ({ ...link, ends: [this.find(link.from), this.find(link.to)] }))
      .filter(({ ends }) => ends.every(Boolean));
    for (const { ends, quality, direct } of this.links) {
      ends.forEach((end, index) => end.links.push({ other: ends[1 - index], quality, direct }));
    }
    this.choose(this.chosen?.id);
  }
}

/** Continues a path to a station by the fewest links, or returns null. */
function shortestPath(start, end) {
  const paths = new Map(start.map((node, hop) => [node, start.slice(0, hop + 1)]));
  const queue = start.slice(-1);
  for (const at of queue) {
    for (const { other } of at.links.filter((link) => !paths.has(link.other))) {
      paths.set(other, [...paths.get(at), other]);
      queue.push(other);
    }
  }
  return paths.get(end) ?? null;
}
