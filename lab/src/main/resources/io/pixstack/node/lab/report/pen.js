// Draws on a canvas, in CSS pixels. A point is { x, y }.

const towards = ({ x, y }, heading, distance) => ({ x: x + distance * Math.cos(heading), y: y + distance * Math.sin(heading) });

class Pen {
  #context;
  #font;

  constructor(canvas) {
    this.#context = canvas.getContext("2d");
  }

  /** Starts a picture of a size. */
  clear(width, height) {
    const { canvas } = this.#context;
    const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    this.#context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.#context.clearRect(0, 0, width, height);
    Object.assign(this.#context, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
    this.#font = null;
  }

  /** Strokes what a function traces with line, curve, circle or cross. */
  stroke(colour, width, alpha, trace, dashes = []) {
    Object.assign(this.#context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    this.#context.setLineDash(dashes);
    this.#context.beginPath();
    trace();
    this.#context.stroke();
  }

  /** Fills what was last traced. */
  fill(colour, alpha) {
    Object.assign(this.#context, { fillStyle: colour, globalAlpha: alpha });
    this.#context.fill();
  }

  line(...points) {
    points.forEach(({ x, y }, index) => (index ? this.#context.lineTo(x, y) : this.#context.moveTo(x, y)));
  }

  curve(from, control, to) {
    this.#context.moveTo(from.x, from.y);
    this.#context.quadraticCurveTo(control.x, control.y, to.x, to.y);
  }

  circle({ x, y }, radius) {
    this.#context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  cross({ x, y }, arm) {
    this.line({ x: x - arm, y: y - arm }, { x: x + arm, y: y + arm });
    this.line({ x: x - arm, y: y + arm }, { x: x + arm, y: y - arm });
  }

  /** Traces an arrow's head afresh, to be filled. */
  triangle(centre, heading, size) {
    this.#context.beginPath();
    this.line(...[0, 2.3, -2.3].map((turn) => towards(centre, heading + turn, size)));
  }

  write(text, { x, y }, colour, font, widest) {
    this.#use(font);
    Object.assign(this.#context, { fillStyle: colour, globalAlpha: 1 });
    this.#context.fillText(text, x, y + 0.5, widest);
  }

  widthOf(text, font) {
    this.#use(font);
    return this.#context.measureText(text).width;
  }

  /** A canvas parses its font each time that it is set. */
  #use(font) {
    if (font !== this.#font) this.#context.font = this.#font = font;
  }
}
