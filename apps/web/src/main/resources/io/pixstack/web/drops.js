// What the station has dropped, by reason. Those that are not normal come first.

const DROP_KINDS = [
  ["no", "var(--bad)", "Not normal"],
  ["sometimes", "var(--warn)", "Normal now and then"],
  ["", "var(--warn)", ""],
  ["yes", "var(--muted)", "Normal"],
];

function showDrops(station) {
  station.on(["drops", "tick"], () => {
    const named = (drop) => (station.channels.length > 1 && drop.interface ? `${drop.reason} on ${drop.interface}` : drop.reason);
    const drops = new Map(station.drops.map((drop) => [named(drop), drop]));
    const bars = DROP_KINDS.flatMap(([normal, colour, verdict]) => {
      const counts = [...drops].filter(([, drop]) => drop.normal === normal).map(([name, { count }]) => [name, count]);
      const lately = (name) => drops.get(name).last !== null && `the latest ${formatAge(drops.get(name).last, station.now)}`;
      return countBars(counts, colour, (name) => drops.get(name).text || null, (name) => [part("p", "note", listed(verdict, lately(name)))]);
    });
    bars.forEach((bar) => (bar.dataset.key = bar.firstChild.textContent));
    patch(byId("drops"), ...bars, !bars.length && part("p", "note", "Nothing has been dropped."));
  });
}
