// Puts the page together. An address that ends in #t=SECONDS&flow=NUMBER&speed=FACTOR opens the replay so.

data.flows.forEach((flow, index) => (flow.index = index));
const player = new Player();

showHeading();
showTotals();
showKey();
showExpectations();
showControls(player);
listenToKeys(player, new NetworkMap(player).viewport);
showCharts(player);
showStreams(player);
showFlows(player);
showDrops(player);
showEvents(player);

function goToAddress() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  if (wanted.has("t")) player.seek(Number(wanted.get("t")) * SECOND || 0);
  player.setSpeed(player.speeds.find((speed) => speed === Number(wanted.get("speed"))));
  if (wanted.has("flow")) player.follow(data.flows[Number(wanted.get("flow")) - 1] ?? null);
}

goToAddress();
addEventListener("hashchange", goToAddress);
