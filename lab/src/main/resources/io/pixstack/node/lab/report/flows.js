// The table of flows.

function showFlows(player) {
  if (!data.flows.length) {
    byId("flows-hint").hidden = true;
    byId("flows").append(element("p", { class: "note" }, "This lab has no traffic."));
    return;
  }
  byId("flows").append(flowTable(player, data.flows, [
    { name: "Sent", value: (flow) => flow.sent, format: formatCount },
    {
      name: "Delivered",
      value: (flow) => (flow.sent ? flow.delivered / flow.sent : null),
      format: (share, flow) => formatShare(flow.delivered, flow.sent),
    },
    { name: "Dropped", value: (flow) => flow.dropped, format: formatCount },
    { name: "Latency", value: (flow) => flow.latency, format: formatDuration },
    { name: "95% within", value: (flow) => flow.p95, format: formatDuration },
    { name: "Hops", value: (flow) => flow.hops, format: formatHops },
    { name: "Longest outage", value: longestOutage, format: formatPeriod },
    { name: "Route now", value: (flow) => routeAt(flow, player.time)?.length, cell: (flow) => routeCell(flow, player) },
  ]));
}

const longestOutage = ({ outages, lastOutage }) =>
  [...outages, lastOutage ?? [0, 0]].reduce((longest, [from, until]) => Math.max(longest, until - from), 0) || null;

function routeCell(flow, player) {
  const words = element("div");
  keepGreatestHeight(words);
  let shown;
  player.onChange(() => {
    const state = routeAt(flow, player.time) ?? Boolean(outageAt(flow, player.time));
    if (state === shown) return;
    shown = state;
    words.className = state === true ? "bad" : "note";
    words.textContent = state === true ? "nothing is arriving" : state ? routeName(state) : NOTHING;
  });
  return element("td", { class: "text" }, words);
}
