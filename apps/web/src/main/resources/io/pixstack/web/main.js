// Puts the page together. Each part listens to the station, and they hear of a change in this order.

{
  const station = new Station();
  showHeading(station);
  const mesh = new Mesh(station);
  const choose = (id) => {
    mesh.choose(id);
    if (mesh.chosen) goTo(byId("details"));
  };
  const conversations = new Conversations(station, mesh);
  new MeshMap(station, mesh, choose);
  showStationList(station, mesh, choose);
  showDetails(station, mesh, new Pinger(station, mesh), (peer) => conversations.writeTo(peer));
  showChannels(station);
  showFrames(station);
  showRoutes(station);
  showDrops(station);
  station.poll();
}
