// Keeps the page's address and the player in step, as #t=SECONDS&flow=NUMBER&speed=FACTOR, so that a reload or a link
// opens at the same moment.

/** In milliseconds. Browsers refuse a page that changes its address several times a second for long. */
const ADDRESS_PERIOD = 400;

function keepAddress(player, flows) {
  const usualSpeed = player.speed;

  function read() {
    const wanted = new URLSearchParams(location.hash.slice(1));
    player.seek(Math.round(Number(wanted.get("t")) * SECOND) || 0);
    player.setSpeed(player.speeds.find((speed) => speed === Number(wanted.get("speed"))) ?? usualSpeed);
    player.follow(flows[Number(wanted.get("flow")) - 1] ?? null);
  }

  let resting = false;
  function write() {
    const hash = [
      player.time > 0 && `t=${Math.round(player.time) / SECOND}`,
      player.flow && `flow=${flows.indexOf(player.flow) + 1}`,
      player.speed !== usualSpeed && `speed=${player.speed}`,
    ].filter(Boolean).join("&");
    if (resting || hash === location.hash.slice(1)) return;
    resting = true;
    setTimeout(() => {
      resting = false;
      write();
    }, ADDRESS_PERIOD);
    try {
      history.replaceState(null, "", `#${hash}`);
    } catch {
      // A mail program's or a notebook's frame may have no address of its own, and the replay works without.
    }
  }

  read();
  addEventListener("hashchange", read);
  player.onChange(write);
  // A link within the page would replace the moment in the address.
  addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (!link) return;
    event.preventDefault();
    byId(link.hash.slice(1)).scrollIntoView();
  });
}
