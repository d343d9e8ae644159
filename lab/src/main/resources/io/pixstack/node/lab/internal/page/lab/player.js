// The replay's state, and its controls. Every view listens to the player.

const SPEEDS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5];
const REPLAY_LENGTH = 180 * SECOND;
const SLOW_MOTION_LENGTH = 2.5 * SECOND;
/** How long a request stays visible, in the viewer's time. A flood itself may be over between two frames. */
const RING_LIFE = 0.8 * SECOND;

class Player {
  time = 0;
  playing = false;
  /** The flow that is followed, or null. */
  flow = null;
  speeds = [...SPEEDS];
  #views = [];
  #lastFrame = null;
  #frameWanted = false;
  /** While one request is shown slowly: when to pause, and the speed to go back to. */
  #slowMotion = null;

  constructor() {
    while (this.speeds.at(-1) * 5 * SECOND < data.duration) this.speeds.push(this.speeds.at(-3) * 10);
    this.speed = this.#speedFor(Math.max(data.duration, Math.min(REPLAY_LENGTH, data.duration * 20)), REPLAY_LENGTH);
  }

  onChange(view) {
    this.#views.push(view);
    this.refresh();
  }

  /** Has the views redrawn in the next frame. */
  refresh() {
    if (!this.#frameWanted) requestAnimationFrame((now) => this.#frame(now));
    this.#frameWanted = true;
  }

  toggle() {
    this.#endSlowMotion();
    if (!this.playing && this.time >= data.duration) this.time = 0;
    this.playing = !this.playing;
    this.refresh();
  }

  seek(time) {
    this.#endSlowMotion();
    this.time = Math.min(data.duration, Math.max(0, time));
    this.refresh();
  }

  setSpeed(speed) {
    this.#slowMotion = null;
    this.speed = speed ?? this.speed;
    this.refresh();
  }

  follow(flow) {
    this.flow = flow;
    this.refresh();
  }

  showNextRequest() {
    const { from, until } = burstAfter(Math.max(this.time, this.#slowMotion?.burstEnd ?? 0));
    const speed = this.#speedFor(Math.max(until - from, burstGap), SLOW_MOTION_LENGTH);
    this.seek(from - (speed * RING_LIFE) / 2);
    this.#slowMotion = { burstEnd: until, pauseAt: until + (speed * RING_LIFE) / 3, usualSpeed: this.speed };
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
      const end = Math.min(data.duration, this.#slowMotion?.pauseAt ?? Infinity);
      this.time = Math.min(end, this.time + passed * this.speed);
      this.playing = this.time < end;
    }
    this.#lastFrame = this.playing ? now : null;
    this.#views.forEach((view) => view());
    if (this.playing) this.refresh();
  }
}

function showControls(player) {
  const [play, scrub, speed, next] = ["play", "scrub", "speed", "next-request"].map(byId);
  scrub.max = data.duration;
  speed.append(...player.speeds.map((each) => element("option", { value: each }, `${each}×`)));
  next.hidden = next.disabled = data.requests.length === 0;
  for (const { at } of data.events.filter((event) => event.kind === "event")) {
    const x = `${(100 * at) / (data.duration || 1)}%`;
    byId("marks").append(svgElement("line", { x1: x, x2: x, y1: 0, y2: 7 }));
  }

  play.onclick = () => player.toggle();
  scrub.oninput = () => player.seek(Number(scrub.value));
  speed.onchange = () => player.setSpeed(Number(speed.value));
  next.onclick = () => player.showNextRequest();

  let shownSpeed = null;
  player.onChange(() => {
    const clock = formatClock(player.time, player.speed < 1 ? 3 : 1);
    setText(play, player.playing ? "Pause" : "Play");
    setText(byId("clock"), clock);
    scrub.value = player.time;
    scrub.setAttribute("aria-valuetext", clock);
    // Setting it in every frame would fight the user who has the menu open.
    if (shownSpeed !== player.speed) speed.value = shownSpeed = player.speed;
  });
}

function listenToKeys(player, viewport) {
  const faster = (steps) => player.setSpeed(player.speeds[player.speeds.indexOf(player.speed) + steps]);
  const actions = {
    " ": () => player.toggle(),
    ArrowLeft: () => player.seek(player.time - player.speed * SECOND),
    ArrowRight: () => player.seek(player.time + player.speed * SECOND),
    "[": () => faster(-1),
    "]": () => faster(1),
    n: () => byId("next-request").click(),
    N: () => byId("next-request").click(),
    "+": () => viewport.zoomBy(2),
    "-": () => viewport.zoomBy(0.5),
    Escape: () => player.follow(null),
  };
  document.addEventListener("keydown", (event) => {
    const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    const taken = event.target.matches("select") || (event.key === " " && event.target.matches("button"));
    if (!shortcut && !taken && Object.hasOwn(actions, event.key)) {
      actions[event.key]();
      event.preventDefault();
    }
  });
}
