// The line under the map, which says in words what the map shows.

function showStatus(player) {
  const status = byId("status");
  keepGreatestHeight(status);
  player.onChange(() => {
    const { time, flow, markLife } = player;
    const { stopped, cuts } = faultsAt(time);
    const [requests, broadcasts] = [data.requests, data.broadcasts].map((rows) => recentByNode(rows, time, markLife).size);
    const parts = [
      ...(flow ? [`${flow.name}: ${stateOfFlow(flow, time)}`] : stateOfAllFlows(time)),
      stopped.size && `${counted(stopped.size, "node")} stopped`,
      cuts.length && `${counted(cuts.length, "link")} cut`,
      requests && `requests from ${counted(requests, "node")}`,
      broadcasts && `routing broadcasts from ${counted(broadcasts, "node")}`,
    ];
    setText(status, parts.filter(Boolean).join(" · "));
  });
}

function stateOfFlow(flow, time) {
  const [path, outage] = [routeAt(flow, time), outageAt(flow, time)];
  if (path) return routeName(path);
  if (outage) return `nothing is arriving, for ${formatPeriod(outage[1] - outage[0])} from ${formatClock(outage[0], 1)}`;
  if (time < flow.start) return "it has not started";
  if (time >= flow.end && flow.end < data.duration) return "it has ended";
  return flow.routesThinned ? "no route was kept for this moment" : "nothing is arriving";
}

function stateOfAllFlows(time) {
  const count = (holds) => data.flows.filter((flow) => holds(flow, time)).length;
  const starved = count(outageAt);
  return [`${counted(count(routeAt), "route")} in use`, starved && `nothing is arriving in ${counted(starved, "flow")}`];
}
