// The table of flows, and the drops of all flows or of the one that is followed.

function showFlows(player) {
  if (!data.flows.length) {
    byId("flows-hint").hidden = true;
    byId("flows").append(element("p", { class: "note" }, "This lab has no traffic."));
    return;
  }
  const rows = data.flows.map((flow) => flowRow(flow, player));
  const names = ["Flow", "Sent", "Delivered", "Latency", "95% within", "Hops", "Route now"];
  byId("flows").append(flowTable(names, rows.map(({ row }) => row)));
  player.onChange(() => rows.forEach(({ update }) => update()));
}

function flowRow(flow, player) {
  const route = element("td", { class: "text note" });
  const figures = [
    formatCount(flow.sent),
    formatShare(flow.delivered, flow.sent),
    formatDuration(flow.latency),
    formatDuration(flow.p95),
    formatHops(flow.hops),
  ];
  const row = choosableRow(flow, player, figures, route);
  let shown = {};
  const update = () => {
    const path = routeAt(flow, player.time);
    if (path === shown) return;
    shown = path;
    route.title = route.textContent = path ? routeName(path) : NOTHING;
  };
  return { row, update };
}

/** Makes a row that starts with a flow's name, and follows the flow when it is chosen. */
function choosableRow(flow, player, figures, lastCell) {
  const name = element("button", { title: flowName(flow) }, swatch(seriesColour(flow.index)), flowName(flow));
  const row = element("tr", {},
    element("td", { class: "text" }, name), ...figures.map((figure) => element("td", {}, figure)), lastCell);
  row.onclick = () => {
    player.follow(player.flow === flow ? null : flow);
    if (player.flow) byId("replay").scrollIntoView({ block: "nearest" });
  };
  let shown = null;
  player.onChange(() => {
    const chosen = player.flow === flow;
    if (chosen === shown) return;
    shown = chosen;
    row.classList.toggle("chosen", chosen);
    name.setAttribute("aria-pressed", chosen);
  });
  return row;
}

/** Makes a table whose first and last columns are text. */
function flowTable(names, rows) {
  const heads = names.map((name, column) =>
    element("th", { scope: "col", class: column === 0 || column === names.length - 1 ? "text" : "" }, name));
  return element("table", {}, element("thead", {}, element("tr", {}, ...heads)), element("tbody", {}, ...rows));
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
