// One chart over time, with a cursor at the player's time. It can be dragged to seek.

class Chart {
  card;
  #player;
  #svg;
  #scope = element("span", { class: "note" });
  #legend = element("p", { class: "legend" });
  #cursor = element("div", { class: "cursor" });
  #readings = [];
  #content = null;
  /** The pixels of the whole picture, and of the margin that its labels need. */
  #width = 0;
  #left = CHART.left;

  constructor(player, title) {
    this.#player = player;
    this.#svg = svgElement("svg", { class: "chart", role: "img", "aria-label": `${title} over time` });
    const plot = element("div", { class: "plot" }, this.#svg, this.#cursor);
    this.card = element("section", { class: "card" }, element("h2", {}, `${title} `, this.#scope), this.#legend, plot);
    keepGreatestHeight(this.#legend);
    new ResizeObserver(([{ contentRect }]) => {
      this.#width = contentRect.width;
      this.#draw();
    }).observe(plot);
    onSidewaysDrag(this.#svg, (x) => player.seek(((x - this.#left) / this.#plotWidth) * player.duration));
    player.onChange(() => this.#showReadings());
  }

  /** Shows { scope, intervals, axis, series }. A series has a name, a colour, a text for a row, and a bar or a dot for one. */
  show(content) {
    this.#content = content;
    this.#left = Math.max(CHART.left, roomFor(content.axis) + 10);
    this.#scope.textContent = content.scope;
    this.#readings = content.series.map(() => element("b"));
    this.#legend.replaceChildren(...content.series.map(({ name, colour }, index) =>
      element("span", {}, swatch(colour), `${name} `, this.#readings[index])));
    this.#draw();
    this.#showReadings();
  }

  get #plotWidth() {
    return Math.max(1, this.#width - this.#left - CHART.right);
  }

  #x(time) {
    return this.#left + this.#plotWidth * Math.min(1, time / (this.#player.duration || 1));
  }

  #draw() {
    if (!this.#content) return;
    const times = timeTicks(this.#player.duration, this.#plotWidth);
    drawPlot(this.#svg, this.#content, { left: this.#left, width: this.#width, times, x: (time) => this.#x(time) });
    this.#player.refresh();
  }

  #showReadings() {
    if (!this.#content) return;
    const { series, intervals: { rows, length } } = this.#content;
    const row = rows[Math.floor(this.#player.time / length)] ?? rows.at(-1);
    series.forEach(({ text }, index) => setText(this.#readings[index], text(row)));
    this.#cursor.style.transform = `translateX(${this.#x(this.#player.time)}px)`;
  }
}
