// What the run recorded, and the words for its times, flows and routes. Every time in it is in microseconds.

const data = JSON.parse(document.getElementById("data").textContent);

/** Gives minutes and seconds, after hours if the run has any. */
function formatClock(time, decimals = 0) {
  const pad = (number, digits) => String(Math.floor(number)).padStart(digits, "0");
  const minutes = (time % HOUR) / MINUTE;
  const start = data.duration >= HOUR ? `${pad(time / HOUR, 1)}:${pad(minutes, 2)}` : pad(minutes, 1);
  const fraction = decimals ? `.${pad(time % SECOND, 6).slice(0, decimals)}` : "";
  return `${start}:${pad((time % MINUTE) / SECOND, 2)}${fraction}`;
}

/** Names each flow by its ends, and numbers those that have the same. */
function flowNames(flows) {
  const names = flows.map((flow) => `${data.nodes[flow.from]} → ${data.nodes[flow.to]}`);
  return names.map((name, index) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${index + 1}`));
}

const routeName = (path) => path.map((node) => data.nodes[node]).join(" › ");
