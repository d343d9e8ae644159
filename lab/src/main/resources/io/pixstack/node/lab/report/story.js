// Makes the lines of the list of events. A line is { at, kind, who, text }, and has the flow that it is about, if any.

/** Returns every line, in order of time. */
function tellStory() {
  const recorded = data.events.map(([at, kind, who, text]) => ({ at, kind, who, text }));
  // Lines of one instant keep this order: an arrival ends one outage before the next begins.
  const ofFlows = [recoveryLines, pathLines, outageLines].flatMap((linesOf) => data.flows.flatMap(linesOf));
  return [...recorded, ...dropLines(), ...ofFlows].sort((one, other) => one.at - other.at);
}

const flowLine = (flow, at, kind, text) => ({ at, kind, who: flow.name, text, flow });

/** Like drops of one moment share a line, so that a queue that is emptied does not push everything else out of sight. */
function dropLines() {
  const groups = new Map();
  for (const drop of data.drops) {
    const key = [formatClock(drop[0], 1), ...drop.slice(1)].join();
    if (!groups.has(key)) groups.set(key, { drop, count: 0 });
    groups.get(key).count++;
  }
  return [...groups.values()].map(({ drop: [at, node, flow, reason], count }) => {
    const what = count === 1 ? "a packet is" : `${counted(count, "packet")} are`;
    return flowLine(data.flows[flow], at, "drop", `${what} dropped at ${data.nodes[node]}: ${data.reasons[reason][0]}`);
  });
}

const recoveryLines = (flow) => flow.outages.map(([from, until]) =>
  flowLine(flow, until, "recovery", `packets arrive after an outage of ${formatPeriod(until - from)}`));

function outageLines(flow) {
  const lines = flow.outages.map(([from, until]) => flowLine(flow, from, "outage", `nothing arrives for ${formatPeriod(until - from)}`));
  if (flow.lastOutage) {
    const [from, until] = flow.lastOutage;
    const ending = until < data.duration ? "the flow" : "the run";
    lines.push(flowLine(flow, from, "outage", `nothing arrives for ${formatPeriod(until - from)}, until ${ending} ends`));
  }
  return lines;
}

function pathLines(flow) {
  // A stream's responses may have a path of their own, which is no change of the requests' path.
  const latestByOrigin = new Map();
  return flow.routes.flatMap(([from, , path]) => {
    const [name, before] = [routeName(path), latestByOrigin.get(path[0])];
    latestByOrigin.set(path[0], name);
    if (name === before) return [];
    const what = path[0] === flow.from ? "packets" : "responses";
    const text = before
      ? `${what} now arrive by ${name}`
      : `${what} first arrive, ${formatPeriod(from - flow.start)} after the flow's start, by ${name}`;
    return [flowLine(flow, from, "path", text)];
  });
}

/** A layer's note concerns a flow if it comes from one of its ends, or from a node on the route that it last took. */
function concerns(line, flow) {
  if (line.flow) return line.flow === flow;
  if (line.kind !== "note") return true;
  const path = latestRow(flow.routes, line.at)?.[2] ?? [];
  return [flow.from, flow.to, ...path].some((node) => data.nodes[node] === line.who);
}
