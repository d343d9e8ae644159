// The list of stations, which tells all that the map does, and the details of the chosen one.

const distanceOf = ({ hops }) => (hops === null ? "" : hops === 1 ? "direct" : counted(hops, "hop"));

const NOBODY_HEARD = "Nobody has been heard yet. A station appears when it transmits, or when it answers your ping.";
const CHOOSE = "Choose a station on the map or in the list to see its route, ping it or write to it.";
const BEACON_OFF = "This station's beacon is off, so it is listed only by those who hear it transmit. "
  + "Add `beacon: true` to the `ax25` layer in its node file, and type `reload` at its console.";
const CHECK_THE_RADIO = "If no frames are heard for ten minutes, check the radio's frequency and volume.";

function showStationList(station, mesh, choose) {
  const list = byId("stations");
  const renewTabStop = oneTabStop(list);
  const row = (node) => element("button",
    { class: node.stale ? "stale" : "", "data-key": node.id, "data-station": node.id, "aria-pressed": node === mesh.chosen },
    part("span", "who air", part("b", "", node.id), " ", node.name),
    part("span", "says note air", node.text || node.address),
    part("span", "far", distanceOf(node), node.hops > 1 && node.via && part("span", "note via air", ` via ${node.via}`)),
    part("span", "when note", node.heard !== null && formatAge(node.heard, station.now)),
    qualityMeter(node.quality));
  mesh.onChange(() => {
    const others = mesh.nodes.filter(({ self }) => !self).sort((one, other) => (one.hops ?? 1e3) - (other.hops ?? 1e3));
    patch(list, ...others.map(row), !others.length && part("p", "note", "No other station is known yet."));
    renewTabStop();
    patch(byId("known"), ...others.map(({ id, name }) => element("option", { value: id, "data-key": id }, name)));
  });
  onChoice(list, "station", choose);
}

function qualityMeter(quality) {
  if (quality === null) return part("span", "quality");
  const bars = [1, 30, 50, 80].map((least) => part("i", quality >= least ? "lit" : ""));
  return element("span", { class: `quality ${gradeOf(quality)}`, title: "Link quality" },
    part("span", "unseen", "quality "), `${quality}%`, part("span", "bars", ...bars));
}

function showDetails(station, mesh, pinger, write) {
  const details = byId("details");
  const action = (id, label, style) => element("button", { id, class: style, "data-action": id }, label);
  const fact = (name, ...values) => part("p", "fact air", part("span", "note", `${name} `), ...values);
  const pinged = (node) => node.address || node.id;

  const describe = (node) => {
    const route = node.self ? null : mesh.routeTo(node);
    const links = node.links.filter(({ direct }) => direct).sort((one, other) => other.quality - one.quality);
    const told = links.map(({ other, quality }) => (quality === null ? other.id : `${other.id} ${quality}%`));
    const ping = pinger.latestFor(pinged(node));
    return [
      part("div", "facts",
        part("h3", "air", node.id, " ", part("span", "note", listed(node.name, node.address !== node.id && node.address,
          node.self ? "this station" : distanceOf(node), node.heard !== null && `heard ${formatAge(node.heard, station.now)}`,
          node.services.includes("mailbox") && "holds mail for others"))),
        node.text && fact("Beacon", part("bdi", "", node.text)),
        !node.self && fact(route?.used === false ? "Likely route" : "Route", ...(route ? unbroken(route.path, " ›") : ["none known"])),
        told.length && fact("Links", ...unbroken(told, ",")),
        ping && fact("Ping", part("span", ping.style, ping.text))),
      !node.self && part("div", "actions",
        station.can.message && action("write-chosen", "Message", "primary"), station.can.ping && action("ping-chosen", "Ping", "")),
    ];
  };
  const advise = () => {
    const alone = mesh.nodes.length <= 1;
    const isRadio = station.tables.has("stations");
    return [element("div", { class: "facts", "data-key": "advice" }, ...[
      prose(alone ? "" : "note", alone ? NOBODY_HEARD : CHOOSE),
      isRadio && alone && !station.lab && prose("note", CHECK_THE_RADIO),
      isRadio && !station.can.beacon && prose("note", BEACON_OFF),
    ].filter(Boolean))];
  };

  const render = () => patch(details, ...(mesh.chosen ? describe(mesh.chosen) : station.running ? advise() : []));
  mesh.onChange(render);
  pinger.onChange(render);
  station.on(["can"], render);
  onChoice(details, "action", (id) => (id === "ping-chosen" ? pinger.ping(pinged(mesh.chosen)) : write(mesh.chosen.id)));
  details.onkeydown = (event) => {
    if (event.key !== "Escape") return;
    byId("stations").querySelector("[aria-pressed=true]")?.focus();
    mesh.choose(null);
  };
}
