// Draws the network as it was at the player's time.

const MOST_LINES = 12_000;
const LONGEST_LABEL = 18;

class NetworkMap {
  #player;
  #canvas = byId("map");
  #pen = this.#canvas.getContext("2d");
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
    this.viewport = new Viewport(this.#canvas, world, () => player.refresh());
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
    const { time, flow: followed } = this.#player;
    const positions = this.#layout.tracks.map((track) => positionAt(track, time));
    const { stopped, cuts, isCut } = outagesAt(time);
    const routes = data.flows.map((flow) => ({ flow, path: routeAt(flow, time) })).filter(({ path }) => path);
    const lit = followed ? routes.filter(({ flow }) => flow === followed) : routes;

    this.#begin(positions);
    const linksShown = this.#drawLinks(positions, stopped, isCut);
    const requests = this.#drawRequests();
    if (followed) routes.forEach((route) => this.#drawRoute(route, 0.14, 1.5));
    lit.forEach((route) => this.#drawRoute(route, lit.length > 3 ? 0.8 : 1, this.#radius / (lit.length > 3 ? 5 : 3)));
    this.#drawCuts(cuts);
    this.#drawNodes(stopped, lit);
    if (data.range) this.#drawScale();

    const status = [
      followed
        ? `${flowName(followed)}: ${lit.length ? routeName(lit[0].path) : "nothing is arriving"}`
        : `${counted(routes.length, "route")} in use`,
      stopped.size && `${counted(stopped.size, "node")} stopped`,
      cuts.length && `${counted(cuts.length, "link")} cut`,
      requests && `requests from ${counted(requests, "node")}`,
      !linksShown && "too many links to draw",
    ];
    setText(byId("status"), status.filter(Boolean).join(" · "));
  }

  #begin(positions) {
    const { width, height, zoom } = this.viewport;
    const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (this.#canvas.width !== across || this.#canvas.height !== down) {
      [this.#canvas.width, this.#canvas.height] = [across, down];
    }
    this.#pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.#pen.clearRect(0, 0, width, height);
    Object.assign(this.#pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
    this.#spots = this.viewport.toScreen(positions);
    const room = zoom * Math.sqrt((width * height) / data.nodes.length);
    const hop = this.viewport.scale * (data.range ? data.range / 2 : 1);
    this.#radius = Math.max(2, Math.min(16, room / 8.5, hop / (data.range ? 6 : 4)));
  }

  #stroke(colour, width, alpha, trace, dashes = []) {
    Object.assign(this.#pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    this.#pen.setLineDash(dashes);
    this.#pen.beginPath();
    trace();
    this.#pen.stroke();
  }

  #fill(colour, alpha) {
    Object.assign(this.#pen, { fillStyle: colour, globalAlpha: alpha });
    this.#pen.fill();
  }

  #line(...points) {
    points.forEach(({ x, y }, index) => (index ? this.#pen.lineTo(x, y) : this.#pen.moveTo(x, y)));
  }

  #circle({ x, y }, radius) {
    this.#pen.arc(x, y, radius, 0, 2 * Math.PI);
  }

  #drawLinks(positions, stopped, isCut) {
    const inRange = pairsInRange(this.#onField, positions, MOST_LINES * this.viewport.zoom);
    const draw = (pairs, width, alpha) => {
      for (const [one, other] of pairs) {
        if (!isCut(one, other)) {
          const faint = stopped.has(one) || stopped.has(other);
          // Canvases draw many short paths faster than one that crosses itself.
          this.#stroke(this.#colours.muted, width, faint ? alpha / 4 : alpha, () =>
            this.#line(this.#spots[one], this.#spots[other]));
        }
      }
    };
    const visible = (pair) => pair.some((node) => this.viewport.shows(this.#spots[node]));
    draw(inRange?.filter(visible) ?? [], 1, inRange?.length > 2 * this.#onField.length ? 0.17 : 0.45);
    draw(this.#layout.lines, this.#radius > 8 ? 1.5 : 1, 0.5);
    return inRange !== null;
  }

  #drawCuts(cuts) {
    for (const [one, other] of cuts.map((pair) => pair.map((node) => this.#spots[node]))) {
      const [x, y, arm] = [(one.x + other.x) / 2, (one.y + other.y) / 2, this.#radius / 2.5];
      this.#stroke(this.#colours.bad, 1.5, 0.8, () => this.#line(one, other), [3, 6]);
      this.#stroke(this.#colours.bad, 2.5, 1, () => {
        this.#line({ x: x - arm, y: y - arm }, { x: x + arm, y: y + arm });
        this.#line({ x: x - arm, y: y + arm }, { x: x + arm, y: y - arm });
      });
    }
  }

  /** Draws a widening ring for each node's latest request, and returns how many there are. */
  #drawRequests() {
    let rings = 0;
    data.nodes.forEach((name, node) => {
      const age = requestAge(node, this.#player.time) / (RING_LIFE * this.#player.speed);
      if (age >= 1) return;
      rings++;
      const radius = this.#radius * (1.3 + 2.2 * Math.sqrt(age));
      this.#stroke(this.#colours.warn, 1.5, 0.85 * (1 - age), () => this.#circle(this.#spots[node], radius));
      this.#fill(this.#colours.warn, 0.2 * (1 - age) ** 2);
    });
    return rings;
  }

  /** Each flow bows its hops by its own amount, so that routes that share a link can be told apart. */
  #drawRoute({ flow, path }, alpha, width) {
    const colour = this.#colours.series[flow.index % SERIES_COLOURS];
    const bow = data.flows.length > 1 ? 0.04 + 0.035 * (flow.index % 5) : 0;
    for (let hop = 1; hop < path.length; hop++) {
      const [from, to] = [this.#spots[path[hop - 1]], this.#spots[path[hop]]];
      const [east, south] = [to.x - from.x, to.y - from.y];
      const aside = (share) => ({ x: from.x + east / 2 - south * share, y: from.y + south / 2 + east * share });
      this.#stroke(colour, Math.max(1.2, width), alpha, () => {
        this.#pen.moveTo(from.x, from.y);
        this.#pen.quadraticCurveTo(aside(bow).x, aside(bow).y, to.x, to.y);
      });
      if (Math.hypot(east, south) > 4 * this.#radius) {
        this.#drawArrow(aside(bow / 2), Math.atan2(south, east), 2.5 + 1.3 * width);
        this.#fill(colour, alpha);
      }
    }
  }

  #drawArrow({ x, y }, heading, size) {
    const corner = (turn) => ({ x: x + size * Math.cos(heading + turn), y: y + size * Math.sin(heading + turn) });
    this.#pen.beginPath();
    this.#line(corner(0), corner(2.3), corner(-2.3));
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
      this.#stroke(muted, 1, 1, () => this.#circle(junction, this.#radius / 5));
      this.#fill(muted, 1);
    }
    const visible = [...data.nodes.keys()].filter((node) => this.viewport.shows(this.#spots[node]));
    const inside = this.#labelsFitInside && this.#radius >= 7;
    this.#pen.font = `600 ${inside ? Math.round(this.#radius * 0.55 + 4) : 11}px ${this.#colours.font}`;
    for (const node of visible.sort((one, other) => prominence(one) - prominence(other))) {
      const down = stopped.has(node);
      const end = down ? undefined : ends.get(node);
      const outline = down ? bad : (end ?? (followed && onRoute.has(node) ? ends.get(followed.from) : muted));
      const width = Math.min(this.#radius / 2, down || prominence(node) ? 4 : 2);
      this.#stroke(outline, width, 1, () => this.#circle(this.#spots[node], this.#radius - 1), down ? [1, 6] : []);
      this.#fill(end ?? card, 1);
      const ink = down ? bad : this.#colours.text;
      if (inside) this.#write(this.#labels[node], this.#spots[node], end ? card : ink, 1.7 * this.#radius);
      else if (this.#radius >= 6 || (followed && prominence(node))) this.#writeBelow(node, ink);
    }
  }

  #write(text, { x, y }, colour, widest) {
    Object.assign(this.#pen, { fillStyle: colour, globalAlpha: 1 });
    this.#pen.fillText(text, x, y + 0.5, widest);
  }

  #writeBelow(node, colour) {
    const half = this.#pen.measureText(this.#labels[node]).width / 2 + 2;
    const x = Math.min(this.viewport.width - half, Math.max(half, this.#spots[node].x));
    const y = this.#spots[node].y + this.#radius + 9;
    this.#stroke(this.#colours.well, 12, 0.75, () => this.#line({ x: x - half + 4, y }, { x: x + half - 4, y }));
    this.#write(this.#labels[node], { x, y }, colour);
  }

  #drawScale() {
    const metres = Number(roundStep(110 / this.viewport.scale, 2).toPrecision(1));
    const [left, right, y] = [14, 14 + metres * this.viewport.scale, this.viewport.height - 11];
    this.#stroke(this.#colours.muted, 1, 1, () =>
      this.#line({ x: left, y: y - 4 }, { x: left, y }, { x: right, y }, { x: right, y: y - 4 }));
    Object.assign(this.#pen, { font: `11px ${this.#colours.font}`, textAlign: "left" });
    this.#write(`${formatCount(metres)} m`, { x: right + 6, y: y - 2 }, this.#colours.muted);
  }
}
