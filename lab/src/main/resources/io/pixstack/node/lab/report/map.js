// Draws the network as it was at the player's time.

const MOST_LINES = 12_000;
const LONGEST_LABEL = 18;

class NetworkMap {
  #player;
  #pen = new Pen(byId("map"));
  #layout = layOut();
  #onField = data.nodes.map((name, node) => node).filter((node) => data.tracks[node]);
  #labels = data.nodes.map((name) => (name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name));
  #labelsFitInside = data.nodes.every((name) => name.length <= 3);
  #colours;
  /** In this frame: where each node is on the screen, and a node's radius. */
  #spots;
  #radius;

  constructor(player) {
    this.#player = player;
    const world = boxAround(this.#layout.tracks.flat().map(([, x, y]) => ({ x, y })));
    const shape = (world.width || 1) / (world.height + world.width / 25 || 1);
    byId("view").style.setProperty("--shape", Math.min(6, Math.max(1, shape)));
    byId("stage").classList.toggle("wide", shape > 2.4 && data.nodes.length > 5);
    this.viewport = new Viewport(byId("map"), world, () => player.refresh());
    this.#readColours();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#readColours());
    player.onChange(() => this.#draw());
  }

  #readColours() {
    const style = getComputedStyle(document.body);
    const read = (name) => style.getPropertyValue(`--${name}`);
    this.#colours = {
      ...Object.fromEntries(["card", "well", "text", "muted", "bad", "warn"].map((name) => [name, read(name)])),
      series: Array.from({ length: SERIES_COLOURS }, (_, index) => read(`series-${index}`)),
      font: style.fontFamily,
    };
    this.#player.refresh();
  }

  #draw() {
    const { time, markLife, flow: followed } = this.#player;
    const positions = this.#layout.tracks.map((track) => positionAt(track, time));
    const { stopped, cuts, isCut } = faultsAt(time);
    const routes = data.flows.map((flow) => ({ flow, path: routeAt(flow, time) })).filter(({ path }) => path);
    const lit = followed ? routes.filter(({ flow }) => flow === followed) : routes;
    const starved = (followed ? [followed] : data.flows).filter((flow) => outageAt(flow, time));

    this.#begin(positions);
    this.#drawLinks(time, positions, stopped, isCut);
    this.#drawBroadcasts(recentByNode(data.broadcasts, time, markLife));
    this.#drawRequests(recentByNode(data.requests, time, markLife));
    if (followed) routes.forEach((route) => this.#drawRoute(route, 0.14, 1.5));
    lit.forEach((route) => this.#drawRoute(route, lit.length > 3 ? 0.8 : 1, this.#radius / (lit.length > 3 ? 5 : 3)));
    this.#drawCuts(cuts);
    this.#drawNodes(stopped, lit);
    new Set(starved.map((flow) => flow.to)).forEach((node) => this.#drawStarved(node));
    this.#drawDrops(recentByNode(data.drops, time, markLife, ([, , flow]) => !followed || flow === followed.index));
    if (data.range) this.#drawScale();
  }

  #begin(positions) {
    const { width, height, zoom } = this.viewport;
    this.#pen.clear(width, height);
    this.#spots = this.viewport.toScreen(positions);
    const room = zoom * Math.sqrt((width * height) / data.nodes.length);
    const hop = this.viewport.scale * (data.range ? data.range / 2 : 1);
    this.#radius = Math.max(2, Math.min(16, room / 8.5, hop / (data.range ? 6 : 4)));
  }

  #drawLinks(time, positions, stopped, isCut) {
    const { muted, font } = this.#colours;
    const limit = MOST_LINES * this.viewport.zoom;
    const inRange = data.fieldLinks ? fieldLinksAt(time, limit) : pairsInRange(this.#onField, positions, limit);
    // Canvases draw many short paths faster than one that crosses itself.
    const draw = (pairs, alpha, drawOne) => {
      for (const [one, other] of pairs.filter((pair) => !isCut(...pair))) {
        drawOne(this.#spots[one], this.#spots[other], stopped.has(one) || stopped.has(other) ? alpha / 4 : alpha);
      }
    };
    const plain = (width) => (from, to, alpha) => this.#pen.stroke(muted, width, alpha, () => this.#pen.line(from, to));
    const visible = (pair) => pair.some((node) => this.viewport.shows(this.#spots[node]));
    const width = this.#radius > 8 ? 1.5 : 1;
    draw(inRange?.filter(visible) ?? [], inRange?.length > 2 * this.#onField.length ? 0.17 : 0.45, plain(1));
    draw(this.#layout.lines, 0.5, plain(width));
    draw(this.#layout.arrows, 0.9, (from, to, alpha) => this.#drawOneWay(from, to, width, alpha));
    if (!inRange) this.#pen.write("Too many links to draw", { x: this.viewport.width / 2, y: 12 }, muted, `11px ${font}`);
  }

  /** The head is open and stands at the receiver, so that a route's arrow neither hides it nor looks like it. */
  #drawOneWay(from, to, width, alpha) {
    const heading = Math.atan2(to.y - from.y, to.x - from.x);
    const tip = towards(to, heading, -this.#radius - 2);
    const barb = (turn) => towards(tip, heading + turn, 4 + this.#radius / 1.6);
    this.#pen.stroke(this.#colours.muted, width, alpha, () => this.#pen.line(from, tip), [5, 5]);
    this.#pen.stroke(this.#colours.muted, width + 0.5, alpha, () => this.#pen.line(barb(2.55), tip, barb(-2.55)));
  }

  #drawCuts(cuts) {
    for (const [one, other] of cuts.map((pair) => pair.map((node) => this.#spots[node]))) {
      const middle = { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2 };
      this.#pen.stroke(this.#colours.bad, 1.5, 0.8, () => this.#pen.line(one, other), [3, 6]);
      this.#pen.stroke(this.#colours.bad, 2.5, 1, () => this.#pen.cross(middle, this.#radius / 2.5));
    }
  }

  /** Hellos and updates never stop, so they get only a faint halo. */
  #drawBroadcasts(ages) {
    ages.forEach((age, node) => this.#pen.stroke(this.#colours.muted, 1, 0.6 * (1 - age), () =>
      this.#pen.circle(this.#spots[node], this.#radius * (1.25 + 0.4 * age))));
  }

  #drawRequests(ages) {
    ages.forEach((age, node) => {
      const radius = this.#radius * (1.3 + 2.2 * Math.sqrt(age));
      this.#pen.stroke(this.#colours.warn, 1.5, 0.85 * (1 - age), () => this.#pen.circle(this.#spots[node], radius));
      this.#pen.fill(this.#colours.warn, 0.2 * (1 - age) ** 2);
    });
  }

  /** Puts a badge on a node at which nothing is arriving. */
  #drawStarved(node) {
    const { bad, card, font } = this.#colours;
    const size = Math.max(5, this.#radius / 2);
    const spot = towards(this.#spots[node], -Math.PI / 4, this.#radius + size / 2);
    this.#pen.stroke(card, 2, 1, () => this.#pen.circle(spot, size));
    this.#pen.fill(bad, 1);
    this.#pen.write("!", spot, card, `700 ${Math.round(1.5 * size)}px ${font}`);
  }

  #drawDrops(ages) {
    const arm = Math.max(3, this.#radius / 3.5);
    ages.forEach((age, node) => this.#pen.stroke(this.#colours.bad, 2.5, 1 - age ** 2, () =>
      this.#pen.cross(towards(this.#spots[node], -0.75 * Math.PI, this.#radius + 2 * arm), arm)));
  }

  /** Each flow bows its hops by its own amount, so that routes that share a link can be told apart. */
  #drawRoute({ flow, path }, alpha, width) {
    const colour = this.#colours.series[flow.index % SERIES_COLOURS];
    const bow = data.flows.length > 1 ? 0.04 + 0.035 * (flow.index % 5) : 0;
    for (let hop = 1; hop < path.length; hop++) {
      const [from, to] = [this.#spots[path[hop - 1]], this.#spots[path[hop]]];
      const [east, south] = [to.x - from.x, to.y - from.y];
      const aside = (share) => ({ x: from.x + east / 2 - south * share, y: from.y + south / 2 + east * share });
      this.#pen.stroke(colour, Math.max(1.2, width), alpha, () => this.#pen.curve(from, aside(bow), to));
      if (Math.hypot(east, south) > 4 * this.#radius) {
        this.#pen.triangle(aside(bow / 2), Math.atan2(south, east), 2.5 + 1.3 * width);
        this.#pen.fill(colour, alpha);
      }
    }
  }

  #drawNodes(stopped, routes) {
    const { card, muted, bad, series } = this.#colours;
    const followed = this.#player.flow;
    const ends = new Map();
    for (const flow of followed ? [followed] : routes.map((route) => route.flow)) {
      [flow.from, flow.to].forEach((node) => ends.set(node, series[flow.index % SERIES_COLOURS]));
    }
    const onRoute = new Set(routes.flatMap(({ path }) => path));
    const prominence = (node) => (ends.has(node) ? 2 : Number(onRoute.has(node)));
    for (const junction of this.#spots.slice(data.nodes.length)) {
      this.#pen.stroke(muted, 1, 1, () => this.#pen.circle(junction, this.#radius / 5));
      this.#pen.fill(muted, 1);
    }
    const visible = [...data.nodes.keys()].filter((node) => this.viewport.shows(this.#spots[node]));
    const inside = this.#labelsFitInside && this.#radius >= 7;
    const font = `600 ${inside ? Math.round(this.#radius * 0.55 + 4) : 11}px ${this.#colours.font}`;
    for (const node of visible.sort((one, other) => prominence(one) - prominence(other))) {
      const down = stopped.has(node);
      const end = down ? undefined : ends.get(node);
      const outline = down ? bad : (end ?? (followed && onRoute.has(node) ? ends.get(followed.from) : muted));
      const width = Math.min(this.#radius / 2, down || prominence(node) ? 4 : 2);
      this.#pen.stroke(outline, width, 1, () => this.#pen.circle(this.#spots[node], this.#radius - 1), down ? [1, 6] : []);
      this.#pen.fill(end ?? card, 1);
      const ink = down ? bad : this.#colours.text;
      if (inside) this.#pen.write(this.#labels[node], this.#spots[node], end ? card : ink, font, 1.7 * this.#radius);
      else if (this.#radius >= 6 || (followed && prominence(node))) this.#writeBelow(node, ink, font);
    }
  }

  #writeBelow(node, colour, font) {
    const half = this.#pen.widthOf(this.#labels[node], font) / 2 + 2;
    const x = Math.min(this.viewport.width - half, Math.max(half, this.#spots[node].x));
    const y = this.#spots[node].y + this.#radius + 9;
    this.#pen.stroke(this.#colours.well, 12, 0.75, () => this.#pen.line({ x: x - half + 4, y }, { x: x + half - 4, y }));
    this.#pen.write(this.#labels[node], { x, y }, colour, font);
  }

  #drawScale() {
    const metres = Number(roundStep(110 / this.viewport.scale, 2).toPrecision(1));
    const [left, right, y] = [14, 14 + metres * this.viewport.scale, this.viewport.height - 11];
    this.#pen.stroke(this.#colours.muted, 1, 1, () =>
      this.#pen.line({ x: left, y: y - 4 }, { x: left, y }, { x: right, y }, { x: right, y: y - 4 }));
    const [text, font] = [`${formatCount(metres)} m`, `11px ${this.#colours.font}`];
    this.#pen.write(text, { x: right + 6 + this.#pen.widthOf(text, font) / 2, y: y - 2 }, this.#colours.muted, font);
  }
}
