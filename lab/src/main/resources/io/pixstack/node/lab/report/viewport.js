// Which part of the world the map's canvas shows: fitting, zooming and panning.

const MOST_ZOOM = 256;
/** The most pixels to a hop in a picture that was laid out, so that two nodes do not stand in opposite corners. */
const LONGEST_HOP = 240;

class Viewport {
  zoom = 1;
  width = 0;
  height = 0;
  #canvas;
  #world;
  #centre;
  #changed;

  constructor(canvas, world, changed) {
    this.#canvas = canvas;
    this.#world = world;
    this.#centre = { x: world.x, y: world.y };
    this.#changed = changed;
    new ResizeObserver(() => this.#resize()).observe(canvas);
    this.#resize();
    canvas.onpointerdown = (event) => this.#drag(event);
    this.zoomBy(1);
  }

  /** Returns the pixels to a unit of the world. */
  get scale() {
    const margin = Math.min(data.range ? 30 : 56, this.width / 14);
    const most = data.range ? this.width / data.range : LONGEST_HOP;
    const across = (this.width - 2 * margin) / this.#world.width;
    return this.zoom * Math.max(1e-12, Math.min(across, (this.height - 2 * margin - 12) / this.#world.height, most));
  }

  /** North is up. */
  toScreen(points) {
    const scale = this.scale;
    return points.map(({ x, y }) => ({
      x: this.width / 2 + (x - this.#centre.x) * scale,
      y: this.height / 2 - 6 - (y - this.#centre.y) * scale,
    }));
  }

  shows({ x, y }) {
    return x > -40 && y > -40 && x < this.width + 40 && y < this.height + 40;
  }

  zoomBy(factor) {
    this.zoom = Math.min(MOST_ZOOM, Math.max(1, this.zoom * factor));
    this.#canvas.classList.toggle("zoomed", this.zoom > 1);
    this.#centreOn(this.#centre);
  }

  /** Moves the view by some steps, each an eighth of its width or height. */
  pan(east, north) {
    const step = 1 / (8 * this.scale);
    this.#centreOn({ x: this.#centre.x + east * this.width * step, y: this.#centre.y + north * this.height * step });
  }

  #centreOn({ x, y }) {
    const within = (value, middle, size) => {
      const slack = this.zoom > 1 ? size / 2 : 0;
      return Math.min(middle + slack, Math.max(middle - slack, value));
    };
    this.#centre = { x: within(x, this.#world.x, this.#world.width), y: within(y, this.#world.y, this.#world.height) };
    this.#changed();
  }

  #drag(start) {
    const from = this.#centre;
    this.#canvas.setPointerCapture(start.pointerId);
    this.#canvas.onlostpointercapture = () => (this.#canvas.onpointermove = null);
    this.#canvas.onpointermove = ({ clientX, clientY }) =>
      this.#centreOn({
        x: from.x - (clientX - start.clientX) / this.scale,
        y: from.y + (clientY - start.clientY) / this.scale,
      });
  }

  #resize() {
    [this.width, this.height] = [this.#canvas.clientWidth, this.#canvas.clientHeight];
    this.#changed();
  }
}
