// Why, where and when packets were dropped, in all flows or in the one that is followed, and why frames were lost.

const MOST_PLACES = 6;

function showDrops(player) {
  player.onFollow((flow) => {
    const traffic = flow ?? data.total;
    const kept = data.drops.filter(([, , index]) => !flow || index === flow.index);
    const details = (reason, count) => {
      const drops = kept.filter(([, , , index]) => data.reasons[index][0] === reason);
      return drops.length ? [dropDetails(drops, drops.length === count, player)] : [];
    };
    const notes = [
      !traffic.drops.length && "No packet was dropped.",
      traffic.inFlight && `${counted(traffic.inFlight, "packet")} still in flight at the end.`,
    ];
    setText(byId("drops-scope"), flow?.name ?? "packets of all flows");
    byId("drops").replaceChildren(
      ...countBars(traffic.drops, "var(--bad)", meaningOf, details),
      ...notes.filter(Boolean).map((text) => element("p", { class: "note count" }, text)));
  });
  byId("frames").append(...countBars(data.framesLost, "var(--muted)", meaningOf));
  byId("frames-card").hidden = !data.framesLost.length;
}

const meaningOf = (reason) => data.reasons.find(([name]) => name === reason)?.[1];

/** Names the nodes that dropped most, and the first and last times. Counts are given only if every drop was kept. */
function dropDetails(drops, complete, player) {
  const counts = new Map();
  drops.forEach(([, node]) => counts.set(node, (counts.get(node) ?? 0) + 1));
  const places = [...counts]
    .sort((one, other) => other[1] - one[1])
    .slice(0, MOST_PLACES)
    .map(([node, count]) => data.nodes[node] + (complete && counts.size > 1 ? ` (${formatCount(count)})` : ""));
  const others = counts.size > MOST_PLACES ? ` and ${counted(counts.size - MOST_PLACES, "other node")}` : "";
  const moment = ([at]) => {
    const button = element("button", { class: "link", title: "Go to this time" }, formatClock(at, 1));
    button.onclick = () => goToMoment(player, at);
    return button;
  };
  const [first, last] = [drops[0], drops.at(-1)];
  const times = first[0] === last[0] ? [moment(first)] : [moment(first), " to ", moment(last)];
  return element("p", { class: "note where" }, `${complete ? "Dropped" : "A sample was dropped"} at ${places.join(", ")}${others} · `, ...times);
}
