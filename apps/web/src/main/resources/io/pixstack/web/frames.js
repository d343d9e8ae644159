// The frames that the station hears and sends. The list stands still while it is paused, scrolled back or selected.

const MOST_FRAMES = 200;
const PROTOCOL_NAME = /(?<=^| \| )([A-Z][A-Za-z0-9.]+)(?= )/;

function showFrames(station) {
  const list = byId("frames");
  const empty = part("p", "note", "Nothing has been heard or sent since this page was opened.");
  let waiting = [];
  let paused = false;

  const line = ({ time, interface: name, sent, bytes, text, skipped }) => part("div", "frame",
    skipped && part("p", "skipped warn", `${counted(skipped, "frame")} not shown`),
    part("span", "note", TIME_OF_DAY.format(time)),
    part("b", sent ? "sent" : "heard", sent ? "sent" : "heard"),
    part("span", "note size", listed(station.channels.length > 1 && name, `${formatCount(bytes)} B`)),
    part("span", "headers air", ...text.split(PROTOCOL_NAME).map((piece, index) => (index % 2 ? part("b", "", piece) : piece))));
  const render = () => {
    if (waiting.length && !paused && isAtEnd(list) && !holdsSelection(list)) {
      empty.remove();
      list.append(...waiting.splice(0).map(line));
      [...list.children].slice(0, -MOST_FRAMES).forEach((old) => old.remove());
      list.scrollTop = list.scrollHeight;
    }
    const held = waiting.length && `${formatCount(waiting.length)}${waiting.length === MOST_FRAMES ? " or more" : ""} waiting`;
    setText(byId("frames-waiting"), listed(paused && "paused", held) || "heard and sent, with times in UTC");
  };

  station.on(["frames", "tick"], (reset) => {
    if (reset) list.replaceChildren(empty);
    waiting = [...(reset ? [] : waiting), ...station.frames].slice(-MOST_FRAMES);
    render();
  });
  list.addEventListener("scroll", render, { passive: true });
  byId("pause").onclick = () => {
    paused = !paused;
    setText(byId("pause"), paused ? "Resume" : "Pause");
    if (!paused) list.scrollTop = list.scrollHeight;
    render();
  };
}
