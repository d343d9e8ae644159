// Gives a place on the map to the nodes that have no position.

/** Returns a track for each node, then one for the junction of each link of more than two, and the two-way and one-way lines. */
function layOut() {
  const tracks = [...data.tracks];
  const lines = [];
  for (const ends of data.links) {
    if (ends.length > 2) {
      const junction = tracks.push(null) - 1;
      ends.forEach((end) => lines.push([end, junction]));
    } else if (ends.length === 2) {
      lines.push(ends);
    }
  }
  const arrows = data.oneWayLinks.flatMap(([sender, ...receivers]) => receivers.map((receiver) => [sender, receiver]));
  return { tracks: tracks.includes(null) ? completed(tracks, [...lines, ...arrows]) : tracks, lines, arrows };
}

/** Gives a track to each vertex that has none. */
function completed(tracks, lines) {
  const hop = data.range ? data.range / 2 : 1;
  const known = tracks.map((track) => track && { x: track[0][1] / hop, y: track[0][2] / hop, fixed: true });
  const points = placeByHops(known, lines, data.range > 0);
  const placed = data.range ? points : lyingFlat(points, lines);
  return tracks.map((track, vertex) => track ?? [[0, placed[vertex].x * hop, placed[vertex].y * hop]]);
}
