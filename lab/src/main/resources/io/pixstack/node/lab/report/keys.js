// The keyboard. A key does what the control in focus usually does with it, and otherwise runs the replay.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function listenToKeys(player, viewport, showNext) {
  const shortcuts = {
    " ": () => player.toggle(),
    ArrowLeft: () => player.seek(player.time - player.speed * SECOND),
    ArrowRight: () => player.seek(player.time + player.speed * SECOND),
    "[": () => player.changeSpeed(-1),
    "]": () => player.changeSpeed(1),
    n: showNext,
    N: showNext,
    "+": () => viewport.zoomBy(2),
    "-": () => viewport.zoomBy(0.5),
    Escape: () => player.follow(null),
  };

  // A click leaves the focus on its control, but only someone who has tabbed there means Space to work that control.
  let clicked = false;
  addEventListener("pointerdown", () => (clicked = true), true);
  const playsWithSpace = (target) => clicked || !target.matches("button, select, [type=checkbox]");

  function actionOf({ key, shiftKey, target }) {
    if (key === " " && !playsWithSpace(target)) return null;
    if (Object.hasOwn(DIRECTIONS, key)) {
      if (target.matches("select")) return null;
      if (viewport.zoom > 1 && (shiftKey || target.matches("canvas"))) return () => viewport.pan(...DIRECTIONS[key]);
      const scroller = target.closest(".scroll");
      if (scroller && scroller.scrollWidth > scroller.clientWidth) return null;
    }
    return Object.hasOwn(shortcuts, key) ? shortcuts[key] : null;
  }

  addEventListener("keydown", (event) => {
    if (event.key === "Tab") clicked = false;
    const forBrowser = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    const action = forBrowser ? null : actionOf(event);
    if (action) event.preventDefault();
    action?.();
  });
  // Firefox clicks a button when Space comes up.
  addEventListener("keyup", (event) => event.key === " " && playsWithSpace(event.target) && event.preventDefault());
}
