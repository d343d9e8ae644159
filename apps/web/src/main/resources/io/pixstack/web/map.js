// Draws the stations and their links.

const LONGEST_LABEL = 18;
/** Up to so many stations have large markers with their names, and every link has its figure. */
const FEW_STATIONS = 10;
const FIGURE = { width: 34, height: 16 };

class MeshMap {
  #mesh;
  #width = 0;
  #points = new Map();
  #boxes = new Map();
  /** What the points, and the boxes, were made for. */
  #shape;
  #fit;

  constructor(station, mesh, choose) {
    this.#mesh = mesh;
    mesh.onChange(() => {
      const { omitted } = station.map;
      const count = mesh.nodes.length ? counted(mesh.nodes.length, "station") : "";
      setText(byId("map-count"), omitted ? `${count}, and ${formatCount(omitted)} more not shown` : count);
      this.#draw();
    });
    // Drawing changes the map's height, which an observer must not do.
    new ResizeObserver(([{ contentRect }]) => {
      if (this.#width === Math.floor(contentRect.width)) return;
      this.#width = Math.floor(contentRect.width);
      requestAnimationFrame(() => this.#draw());
    }).observe(byId("view"));
    byId("map").onclick = (event) => choose(event.target.closest("[data-station]")?.dataset.station);
  }

  get #few() {
    return this.#mesh.nodes.length <= FEW_STATIONS;
  }

  #labelsOf({ id, name }) {
    return [id, this.#few && name].filter(Boolean).map((label) => shortened(label, LONGEST_LABEL));
  }

  #draw() {
    if (!this.#width) return;
    const { nodes, links, chosen } = this.#mesh;
    this.#arrange();
    this.#fitToView();
    const path = (chosen && this.#mesh.routeTo(chosen)?.path) ?? [];
    patch(byId("links"), ...this.#route(path), ...this.#lines(path), ...this.#figures(path));
    patch(byId("markers"), ...nodes.map((node) => this.#marker(node, path)));
    const has = (grade) => links.some(({ quality, direct }) => direct && gradeOf(quality) === grade);
    patch(byId("map-key"), ...[
      ["self", "this station", nodes.length], ["good", "good link", has("good")], ["warn", "fair", has("warn")], ["bad", "poor", has("bad")],
      ["unknown", "not measured", has("unknown")], ["beyond", "somewhere beyond", links.some(({ direct }) => !direct)],
      ["stale", "long silent", nodes.some(({ stale }) => stale)],
    ].map(([style, meaning, shown]) => shown && part("span", "", part("i", style), meaning)));
  }

  #arrange() {
    const { nodes, links } = this.#mesh;
    const vertices = new Map(nodes.map((node, vertex) => [node, vertex]));
    const lines = links.map(({ ends }) => ends.map((end) => vertices.get(end)).sort()).sort();
    const shape = JSON.stringify([nodes.map(({ id }) => id), lines]);
    if (shape === this.#shape) return;
    this.#shape = shape;
    const points = nodes.length ? arranged(nodes.map(({ id }) => this.#points.get(id)), lines) : [];
    this.#points = new Map(nodes.map(({ id }, vertex) => [id, points[vertex]]));
  }

  #fitToView() {
    const { nodes } = this.#mesh;
    const points = [...this.#points.values()];
    const labels = nodes.map((node) => this.#labelsOf(node));
    const fit = JSON.stringify([this.#width, points, labels, [...this.#points.keys()]]);
    if (fit === this.#fit) return;
    this.#fit = fit;
    const font = `600 ${this.#few ? 13 : 11}px ${getComputedStyle(document.body).fontFamily}`;
    const sizes = labels.map((texts) => ({
      width: Math.min(this.#width - 8, Math.ceil(Math.max(36, ...texts.map((text) => textWidth(text, font)))) + 8),
      height: this.#few ? 68 : 44,
    }));
    const { boxes, height } = boxesFor(points, sizes, this.#width, this.#width < 520 && nodes.length < 5 ? 280 : 380);
    this.#boxes = new Map(nodes.map(({ id }, vertex) => [id, boxes[vertex]]));
    byId("map").style.height = `${height}px`;
    byId("map").className = this.#few ? "few" : "";
  }

  /** Returns the middle of a station's dot, which is above its labels. */
  #spot(id) {
    const { x, y, height } = this.#boxes.get(id);
    return { x, y: y - height / 2 + (this.#few ? 16 : 14) };
  }

  #line(from, to, style) {
    const ends = [from, to].sort();
    const [one, other] = ends.map((id) => this.#spot(id));
    return svgElement("path", { class: style, "data-key": `${style === "route"} ${ends}`, d: `M${one.x} ${one.y}L${other.x} ${other.y}` });
  }

  #route(path) {
    return path.slice(1).map((to, hop) => [path[hop], to])
      .filter((ends) => ends.every((id) => this.#boxes.has(id)))
      .map(([from, to]) => this.#line(from, to, "route"));
  }

  /** In a crowd, only the links of the chosen station, or else of this one, and those of its route stand out. */
  #standsOut({ from, to, ends }, path) {
    const { nodes, links, chosen } = this.#mesh;
    const onRoute = path.some((id, hop) => (id === from && path[hop + 1] === to) || (id === to && path[hop + 1] === from));
    return links.length <= Math.max(16, 2.5 * nodes.length) || onRoute || ends.includes(chosen ?? nodes[0]);
  }

  #lines(path) {
    return this.#mesh.links.map((link) => this.#line(link.from, link.to, [
      link.direct ? gradeOf(link.quality) : "beyond",
      !this.#standsOut(link, path) && "faint",
      link.ends.some(({ stale }) => stale) && "stale",
    ].filter(Boolean).join(" ")));
  }

  /** Writes a link's quality on it, where there is room. */
  #figures(path) {
    const taken = [...this.#boxes.values()];
    return this.#mesh.links.filter((link) => link.quality !== null && this.#standsOut(link, path)).map(({ from, to, quality, ends }) => {
      const [one, other] = [this.#spot(from), this.#spot(to)];
      const box = [0.5, 0.62, 0.38, 0.72, 0.28]
        .map((share) => ({ x: one.x + share * (other.x - one.x), y: one.y + share * (other.y - one.y), ...FIGURE }))
        .find((each) => !taken.some((used) => overlap(each, used)));
      if (!box) return null;
      taken.push(box);
      const style = ends.some(({ stale }) => stale) ? "" : gradeOf(quality);
      return svgElement("text", { class: style, "data-key": `${from} ${to}`, x: box.x, y: box.y + 4 }, `${quality}%`);
    });
  }

  #marker(node, path) {
    const { x, y, width, height } = this.#boxes.get(node.id);
    const styles = ["marker", node.self && "self", node.stale && "stale", path.includes(node.id) && "on-route", node === this.#mesh.chosen && "chosen"];
    const marker = element("div", { class: styles.filter(Boolean).join(" "), "data-key": node.id, "data-station": node.id },
      element("i"), ...this.#labelsOf(node).map((label) => part("span", "air", label)));
    Object.assign(marker.style, { width: `${width}px`, height: `${height}px`, translate: `${x - width / 2}px ${y - height / 2}px` });
    return marker;
  }
}
