// Small services of the document that several views use.

/** Keeps text that wraps from shrinking again, so that what is under it does not jump about as the replay plays. */
function keepGreatestHeight(node) {
  let width = innerWidth;
  new ResizeObserver(([{ contentRect }]) => (node.style.minHeight = `${contentRect.height}px`)).observe(node);
  addEventListener("resize", () => {
    if (innerWidth !== width) node.style.minHeight = "";
    width = innerWidth;
  });
}

const showReplay = () => byId("replay").scrollIntoView({ block: "nearest" });

function goToMoment(player, time) {
  player.seek(time);
  showReplay();
}
