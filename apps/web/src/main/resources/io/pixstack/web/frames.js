// The frames that the station hears and sends. The list stands still while it is paused, scrolled back or selected.

const MOST_FRAMES = 200;

/** Returns a frame's headers with each protocol's name in bold. */
const headersOf = (text) => text.split(" | ").flatMap((header, index) => {
  const [name] = header.match(/^[A-Z][A-Za-z0-9.]+(?= )/) ?? [""];
  return [index && " | ", name && part("b", "", name), header.slice(name.length)];
});

function showFrames(station) {
  const list = byId("frames");
  const empty = part("p", "note", "Nothing has been heard or sent since this page was opened.");
  const tail = new Tail(list, () => render());
  let waiting = [];
  let paused = false;

  const line = ({ time, interface: name, sent, bytes, text, skipped }) => part("div", "frame",
    skipped && part("p", "skipped warn", `${counted(skipped, "frame")} not shown`),
    part("span", "note", TIME_OF_DAY.format(time)),
    part("b", sent ? "sent" : "heard", sent ? "sent" : "heard"),
    part("span", "note size", listed(station.channels.length > 1 && name, `${formatCount(bytes)} B`)),
    part("span", "headers air", ...headersOf(text)));
  const render = () => {
    if (waiting.length && !paused && tail.isFree) {
      empty.remove();
      list.append(...waiting.splice(0).map(line));
      [...list.children].slice(0, -MOST_FRAMES).forEach((old) => old.remove());
      tail.follow();
    }
    const held = waiting.length && `${formatCount(waiting.length)}${waiting.length === MOST_FRAMES ? " or more" : ""} waiting`;
    setText(byId("frames-waiting"), listed(paused && "paused", held) || "times are in UTC");
  };

  station.on(["frames", "tick"], (reset) => {
    if (reset) list.replaceChildren(empty);
    waiting = [...(reset ? [] : waiting), ...station.frames].slice(-MOST_FRAMES);
    render();
  });
  byId("pause").onclick = () => {
    paused = !paused;
    setText(byId("pause"), paused ? "Resume" : "Pause");
    if (!paused) tail.follow();
    render();
  };
}
