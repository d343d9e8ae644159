// The parts of the page that are words: the heading, the totals, the key to the map and the expectations.

function showHeading() {
  byId("title").textContent = data.title;
  byId("subtitle").textContent = [
    counted(data.nodes.length, "node"),
    counted(data.flowCount, "flow"),
    `${formatDuration(data.duration)} of virtual time`,
    data.range ? `range ${formatCount(data.range)} m` : "drawn from its links",
    `seed ${data.seed}`,
  ].join(" · ");
  if (data.thinned.length) {
    byId("thinned").textContent = `To keep this page small it holds ${data.thinned.join("; ")}. The totals and charts count everything.`;
    byId("subtitle").append(" · ", element("a", { href: "#thinned", class: "warn" }, "the replay is thinned"));
  }
}

function showTotals() {
  const { sent, delivered, dropped, inFlight, latency, p95, hops } = data.total;
  const traffic = [
    ["Delivered", formatShare(delivered, sent), `${formatCount(delivered)} of ${counted(sent, "packet")}`],
    ["Dropped", formatCount(dropped), `${formatCount(inFlight)} still in flight`],
    ["Mean latency", formatDuration(latency), delivered ? `95% within ${formatDuration(p95)}` : "nothing arrived"],
    ["Mean hops", formatHops(hops), "of delivered packets"],
  ];
  const frames = [
    ["Routing transmissions", formatCount(data.routingTransmissions), counted(data.routingBytes, "byte")],
    ["All transmissions", formatCount(data.transmissions), `${formatDuration(data.airtime)} of airtime`],
  ];
  for (const [name, figure, note] of [...streamTotals(), ...(sent ? traffic : []), ...frames]) {
    byId("totals").append(element("div", {},
      element("dt", {}, name), element("dd", { class: "figure" }, figure), element("dd", { class: "note" }, note)));
  }
}

function showKey() {
  const keys = [
    ["link", data.range && !data.fieldLinks ? "in range" : "link", data.range || data.links.length],
    ["one-way", "one-way link", data.oneWayLinks.length],
    ["route", "route in use", data.flows.length],
    ["starved", "nothing arriving", data.flows.some((flow) => flow.outages.length || flow.lastOutage)],
    ["drop", "drop", data.drops.length],
    ["request", "route request", data.requests.length],
    ["broadcast", "routing broadcast", data.broadcasts.length],
    ["stopped", "stopped", data.stops.length],
    ["cut", "cut", data.cuts.length],
  ];
  for (const [kind, name] of keys.filter(([, , used]) => used)) {
    byId("key").append(element("span", {}, element("i", { class: kind }), name));
  }
}

function showExpectations() {
  const { failed } = data;
  byId("verdict").hidden = byId("expectations-card").hidden = !data.expectations.length;
  byId("verdict").className = failed ? "bad" : "good";
  byId("verdict").textContent = failed ? `${counted(failed, "expectation")} failed` : "Expectations met";
  for (const { met, text } of data.expectations) {
    byId("expectations").append(element("li", {}, element("b", { class: met ? "good" : "bad" }, met ? "Met" : "Failed"), text));
  }
}
