// What the flows over streams carried: their totals, and a table of them.

/** Returns [name, figure, note] for each total. */
function streamTotals() {
  if (!data.stream) return [];
  const { bytes, goodput, completed, completedRatio, exchanges, exchange, exchangeP95 } = data.stream;
  return [
    ["Goodput", formatRate(goodput), `${counted(bytes, "byte")} delivered`],
    completedRatio !== undefined && [
      "Completed",
      formatShare(completedRatio, 1),
      completed === null ? "of the finite flows" : `the slowest in ${formatDuration(completed)}`,
    ],
    exchanges && ["Mean exchange", formatDuration(exchange), `95% within ${formatDuration(exchangeP95)}`],
  ].filter(Boolean);
}

function showStreams(player) {
  const flows = data.flows.filter((flow) => flow.stream);
  byId("streams-card").hidden = !flows.length;
  const rows = flows.map((flow) => {
    const { bytes, goodput, retransmissions, exchanges, exchange } = flow.stream;
    const figures = [formatCount(bytes), formatRate(goodput), formatCount(retransmissions)];
    const ofExchanges = data.stream.exchanges ? [formatCount(exchanges), formatDuration(exchange)] : [];
    const [style, text] = outcomeOf(flow.stream);
    return choosableRow(flow, player, [...figures, ...ofExchanges], element("td", { class: `text ${style}` }, text));
  });
  const ofExchanges = data.stream?.exchanges ? ["Exchanges", "Mean time"] : [];
  byId("streams").append(flowTable(["Flow", "Bytes", "Goodput", "Repeats", ...ofExchanges, "Outcome"], rows));
}

function outcomeOf({ completed, completedRatio, failure }) {
  if (completed !== null) return ["good", `Completed in ${formatDuration(completed)}`];
  if (failure !== null) return ["bad", `Failed: ${failure}`];
  return completedRatio === undefined ? ["note", "Sends until its stop"] : ["warn", "Unfinished"];
}
