// The table of flows, and the drops of all flows or of the one that is followed.

function showFlows(player) {
  if (!data.flows.length) {
    byId("flows-hint").hidden = true;
    byId("flows").append(element("p", { class: "note" }, "This lab has no traffic."));
    return;
  }
  const rows = data.flows.map((flow) => flowRow(flow, player));
  const heads = ["Flow", "Sent", "Delivered", "Latency", "95% within", "Hops", "Route now"].map((name, column, all) =>
    element("th", { scope: "col", class: column === 0 || column === all.length - 1 ? "text" : "" }, name));
  byId("flows").append(element("table", {},
    element("thead", {}, element("tr", {}, ...heads)),
    element("tbody", {}, ...rows.map(({ row }) => row))));
  player.onChange(() => rows.forEach(({ update }) => update()));
}

function flowRow(flow, player) {
  const name = element("button", { title: flowName(flow) }, swatch(seriesColour(flow.index)), flowName(flow));
  const route = element("td", { class: "text note" });
  const figures = [
    formatCount(flow.sent),
    formatShare(flow.delivered, flow.sent),
    formatDuration(flow.latency),
    formatDuration(flow.p95),
    formatHops(flow.hops),
  ];
  const row = element("tr", {},
    element("td", { class: "text" }, name), ...figures.map((figure) => element("td", {}, figure)), route);
  row.onclick = () => {
    player.follow(player.flow === flow ? null : flow);
    if (player.flow) byId("replay").scrollIntoView({ block: "nearest" });
  };

  let shown = {};
  const update = () => {
    const [path, chosen] = [routeAt(flow, player.time), player.flow === flow];
    if (path === shown.path && chosen === shown.chosen) return;
    shown = { path, chosen };
    route.title = route.textContent = path ? routeName(path) : NOTHING;
    row.classList.toggle("chosen", chosen);
    name.setAttribute("aria-pressed", chosen);
  };
  return { row, update };
}

function showDrops(player) {
  let shown = null;
  player.onChange(() => {
    const traffic = player.flow ?? data.total;
    if (traffic === shown) return;
    shown = traffic;
    setText(byId("drops-scope"), player.flow ? flowName(player.flow) : "packets of all flows");
    const notes = [
      !traffic.drops.length && "No packet was dropped.",
      traffic.inFlight && `${counted(traffic.inFlight, "packet")} still in flight at the end.`,
    ];
    byId("drops").replaceChildren(
      ...countBars(traffic.drops, "var(--bad)"),
      ...notes.filter(Boolean).map((text) => element("p", { class: "note count" }, text)));
  });
  byId("frames").append(...countBars(data.framesLost, "var(--muted)"));
  byId("frames-card").hidden = !data.framesLost.length;
}

/** Makes a bar of each [reason, count], largest first. */
function countBars(counts, colour) {
  const sorted = [...counts].sort((one, other) => other[1] - one[1]);
  return sorted.map(([reason, count]) => {
    const bar = coloured(element("span", { class: "bar" }), colour);
    bar.style.width = `${(100 * count) / sorted[0][1]}%`;
    return element("div", { class: "count" }, element("span", {}, reason), element("b", {}, formatCount(count)), bar);
  });
}
