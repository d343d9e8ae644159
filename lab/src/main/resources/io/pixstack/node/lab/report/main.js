// Puts the page together. The views share only the data, which they read, and the player.

flowNames(data.flows).forEach((name, index) => Object.assign(data.flows[index], { name, index }));

{
  const player = new Player(data.duration);
  keepAddress(player, data.flows);

  showHeading();
  showTotals();
  showKey();
  showExpectations();
  showControls(player);
  showMarks(player);
  showStatus(player);
  const { viewport } = new NetworkMap(player);
  showZoomButtons(player, viewport);
  listenToKeys(player, viewport, showNextButton(player));
  showCharts(player);
  showStreams(player);
  showFlows(player);
  showDrops(player);
  new EventList(player, tellStory());
}
