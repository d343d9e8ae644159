// The replay's state: its time, its speed and the flow that is followed. Every view listens to the player.

const SPEEDS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5];
const REPLAY_LENGTH = 180 * SECOND;
const SLOW_MOTION_LENGTH = 2.5 * SECOND;
/** How long a broadcast or a drop stays visible, in the viewer's time. A flood itself may be over between two frames. */
const MARK_LIFE = 0.8 * SECOND;

class Player {
  time = 0;
  playing = false;
  /** The flow that is followed, or null. */
  flow = null;
  speeds = [...SPEEDS];
  #views = [];
  #lastFrame = null;
  #frameWanted = false;
  /** While one burst is shown slowly: when to pause, and the speed to go back to. */
  #slowMotion = null;

  constructor(duration) {
    this.duration = duration;
    while (this.speeds.at(-1) * 5 * SECOND < this.duration) this.speeds.push(this.speeds.at(-3) * 10);
    this.speed = this.#speedFor(Math.max(this.duration, Math.min(REPLAY_LENGTH, this.duration * 20)), REPLAY_LENGTH);
  }

  onChange(view) {
    this.#views.push(view);
    this.refresh();
  }

  /** Tells a view the flow that is followed, or null: at first, and whenever that changes. */
  onFollow(view) {
    let told;
    this.onChange(() => {
      if (told !== this.flow) view((told = this.flow));
    });
  }

  /** The span of the run's time for which a broadcast or a drop stays visible. */
  get markLife() {
    return MARK_LIFE * this.speed;
  }

  /** Has the views redrawn in the next frame. */
  refresh() {
    if (!this.#frameWanted) requestAnimationFrame((now) => this.#frame(now));
    this.#frameWanted = true;
  }

  toggle() {
    this.#endSlowMotion();
    if (!this.playing && this.time >= this.duration) this.time = 0;
    this.playing = !this.playing;
    this.refresh();
  }

  seek(time) {
    this.#endSlowMotion();
    this.time = Math.min(this.duration, Math.max(0, time));
    this.refresh();
  }

  setSpeed(speed) {
    this.#slowMotion = null;
    this.speed = speed ?? this.speed;
    this.refresh();
  }

  changeSpeed(steps) {
    this.setSpeed(this.speeds[this.speeds.indexOf(this.speed) + steps]);
  }

  follow(flow) {
    this.flow = flow;
    this.refresh();
  }

  /** Plays the next of some bursts in slow motion, and pauses. */
  showNext(bursts) {
    const { from, until, length } = bursts.after(Math.max(this.time, this.#slowMotion?.burstEnd ?? 0));
    const speed = this.#speedFor(length, SLOW_MOTION_LENGTH);
    this.seek(from - (speed * MARK_LIFE) / 2);
    this.#slowMotion = { burstEnd: until, pauseAt: until + (speed * MARK_LIFE) / 3, usualSpeed: this.speed };
    this.speed = speed;
    this.playing = true;
  }

  #speedFor(span, length) {
    return this.speeds.find((speed) => speed * length >= span) ?? this.speeds.at(-1);
  }

  #endSlowMotion() {
    this.setSpeed(this.#slowMotion?.usualSpeed);
  }

  #frame(now) {
    this.#frameWanted = false;
    if (this.playing) {
      // A hidden tab gets no frames, and should not leap ahead when it is shown again.
      const passed = Math.min(now - (this.#lastFrame ?? now), 250) * MILLISECOND;
      const end = Math.min(this.duration, this.#slowMotion?.pauseAt ?? Infinity);
      this.time = Math.min(end, this.time + passed * this.speed);
      this.playing = this.time < end;
    }
    this.#lastFrame = this.playing ? now : null;
    this.#views.forEach((view) => view());
    if (this.playing) this.refresh();
  }
}
