// The buttons and the slider under the map.

/** In pixels. The middle of the slider's thumb stays this far from its ends. */
const THUMB_RADIUS = 8;

function showControls(player) {
  const [play, track, scrub, speed] = ["play", "track", "scrub", "speed"].map(byId);
  scrub.max = player.duration;
  speed.append(...player.speeds.map((each) => element("option", { value: each }, `${each}×`)));

  play.onclick = () => player.toggle();
  scrub.oninput = () => player.seek(Number(scrub.value));
  // The slider itself would jump to a finger that only starts to scroll on it.
  onSidewaysDrag(track, (x) => player.seek(((x - THUMB_RADIUS) / (track.clientWidth - 2 * THUMB_RADIUS)) * player.duration));
  speed.onchange = () => player.setSpeed(Number(speed.value));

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

/** Marks the lab's events over the slider, and the outages of the flow that is followed. */
function showMarks(player) {
  const share = (time) => `${(100 * time) / (player.duration || 1)}%`;
  const ticks = data.events
    .filter(([, kind]) => kind === "event")
    .map(([at]) => svgElement("line", { x1: share(at), x2: share(at), y1: 0, y2: 7 }));
  player.onFollow((flow) => {
    const outages = flow ? [...flow.outages, flow.lastOutage].filter(Boolean) : [];
    const bands = outages.map(([from, until]) => svgElement("rect", { x: share(from), width: share(until - from), y: 2, height: 4 }));
    byId("marks").replaceChildren(...bands, ...ticks);
  });
}

/** Sets up the button that shows the next request or, in a run that has none, the next other broadcast. Returns its action. */
function showNextButton(player) {
  const [noun, broadcasts] = data.requests.length ? ["request", data.requests] : ["broadcast", data.broadcasts];
  const bursts = new Bursts(broadcasts);
  const showNext = () => broadcasts.length && player.showNext(bursts);
  Object.assign(byId("next-request"), { textContent: `Next ${noun}`, hidden: !broadcasts.length, onclick: showNext });
  return showNext;
}

function showZoomButtons(player, viewport) {
  byId("zoom-in").onclick = () => viewport.zoomBy(2);
  byId("zoom-out").onclick = () => viewport.zoomBy(0.5);
  player.onChange(() => byId("zoom-out").toggleAttribute("disabled", viewport.zoom === 1));
}
