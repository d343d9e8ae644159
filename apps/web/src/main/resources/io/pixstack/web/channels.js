// Each channel's load, now and since the page was opened. The station keeps no history.

const LOAD_SAMPLES = 60;
const LOAD_SPAN = LOAD_SAMPLES * TICK_MS * MILLISECOND;
const CHANNEL_STATES = new Map([["up", "connected"], ["no-carrier", "not connected"]]);

function showChannels(station) {
  const panel = byId("channels");
  /** By interface, and then by tick. */
  const histories = new Map();
  let width = 0;

  const record = () => {
    const tick = Math.floor(station.now / TICK_MS);
    const before = new Map(histories);
    histories.clear();
    for (const channel of station.channels.filter(({ busy }) => busy !== null)) {
      const recent = [...(before.get(channel.interface) ?? [])].filter(([at]) => at > tick - LOAD_SAMPLES && at < tick);
      histories.set(channel.interface, new Map([...recent, [tick, channel]]));
    }
  };
  const render = () => patch(panel, ...station.channels.map((channel) => {
    const { interface: name, state, callsign, address, busy, heard, sent } = channel;
    const reading = (label, colour, percent) => part("span", "", swatch(colour), `${label} `, part("b", "", `${percent}%`));
    return element("div", { class: "channel", "data-key": name },
      part("div", "readings",
        busy !== null && part("span", `figure ${busy >= 80 ? "bad" : busy >= 50 ? "warn" : ""}`, `${busy}%`, part("span", "note", " busy")),
        busy !== null && part("p", "legend", reading("this station", "var(--accent)", sent), reading("others", "var(--series-1)", heard)),
        part("p", "note air", listed(name, station.channels.length > 1 && (callsign || address), CHANNEL_STATES.get(state) ?? state))),
      busy !== null && width ? loadPlot(histories.get(name), Math.floor(station.now / TICK_MS), width) : "");
  }), !station.channels.length && part("p", "note", "No interface is running."));

  station.on(["channels", "tick"], (reset) => {
    if (reset) histories.clear();
    record();
    render();
  });
  new ResizeObserver(([{ contentRect }]) => {
    if (width === contentRect.width || !contentRect.width) return;
    width = contentRect.width;
    requestAnimationFrame(render);
  }).observe(panel);
}

function loadPlot(history, tick, width) {
  const rows = Array.from({ length: LOAD_SAMPLES }, (_, index) => history.get(tick - LOAD_SAMPLES + 1 + index) ?? { busy: 0, sent: 0 });
  const most = Math.max(...rows.map(({ busy }) => busy));
  const axis = linearAxis(Math.max(10, most), (percent) => `${percent}%`);
  const series = [
    { colour: "var(--accent)", bar: ({ sent, busy }) => [0, Math.min(sent, busy)] },
    { colour: "var(--series-1)", bar: ({ sent, busy }) => [Math.min(sent, busy), busy] },
  ];
  const svg = svgElement("svg", { class: "chart", role: "img", "aria-label": `At most ${most}% busy in the last ${formatDuration(LOAD_SPAN)}` });
  const x = (time) => CHART.left + ((width - CHART.left - CHART.right) * time) / LOAD_SPAN;
  const times = [[0, `${formatDuration(LOAD_SPAN)} ago`], [LOAD_SPAN, "now"]];
  drawPlot(svg, { axis, series, intervals: { rows, length: TICK_MS * MILLISECOND } }, { left: CHART.left, width, times, x });
  return svg;
}
