// The top of the page: whose it is, whether it is live, what is wrong, and a lab's switches.

function showHeading(station) {
  const render = () => {
    setText(byId("connection"), station.trouble ? "Offline" : "Live");
    byId("connection").className = station.trouble ? "bad" : "good";
    patch(byId("trouble"), station.trouble && part("p", "notice bad air", station.trouble));
    if (station.name === null) return;
    show(byId("board"), true);
    const self = station.map.nodes.find((node) => node.self);
    const called = self?.id ?? station.name;
    setText(byId("brand"), station.lab ? "PixStack lab" : "PixStack station");
    patch(byId("title"), called, nameBeside(called, station.name) && part("span", "", ` ${station.name}`));
    setText(byId("subtitle"), listed(self?.address, station.lab && `simulated from ${station.lab.name}`));
    patch(byId("notices"), ...noticesOf(station).map((text) => prose("notice warn", text)));
    showSwitches(station);
  };
  station.on(["trouble", "lab", "can", "channels", "map"], render);

  const turnTo = (name) => {
    keepInAddress("with", null);
    station.choose(name);
  };
  byId("station").onchange = (event) => turnTo(event.target.value);
  addEventListener("hashchange", () => station.choose(addressed("station")));
  station.on([], () => (byId("station").value = station.name));
  byId("power").onclick = () => station.ask("power", { state: station.running ? "off" : "on" })
    .catch((failure) => byId("notices").append(part("p", "notice bad air", failure.message)));
  onChoice(byId("jumps"), "jump", (id) => goTo(byId(id), "start"));
}

function showSwitches({ lab, can, running }) {
  show(byId("chooser"), lab);
  show(byId("power"), can.power);
  setText(byId("power"), running ? "Switch off" : "Switch on");
  patch(byId("station"), ...(lab?.stations ?? []).map(({ name, running: on }) =>
    element("option", { value: name, "data-key": name }, on ? name : `${name} (off)`)));
}

function noticesOf({ running, lab, channels }) {
  const trouble = ({ interface: name, state }) => (state === "no-carrier"
    ? `The interface \`${name}\` cannot reach its TNC or device. See that it is on and plugged in, and that the node file names its port. The station keeps trying.`
    : `The interface \`${name}\` is down. Type \`up ${name}\` at the station's console.`);
  return [
    !running && "This station is switched off. It hears nothing until you switch it on.",
    lab?.behind && "This lab is too heavy to keep pace with the clock, so its time runs slowly.",
    ...channels.filter(({ state }) => state !== "up").map(trouble),
  ].filter(Boolean);
}
