// What the flows over streams carried: their totals, and a table of them.

/** Returns [name, figure, note] for each total. */
function streamTotals() {
  if (!data.total.stream) return [];
  const { bytes, goodput, completed, completedRatio, exchanges, exchange, exchangeP95 } = data.total.stream;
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
  if (!flows.length) return;
  const figure = (name, key, format) => ({ name, value: (flow) => flow.stream[key], format });
  const ofExchanges = [figure("Exchanges", "exchanges", formatCount), figure("Mean time", "exchange", formatDuration)];
  const outcomeCell = (flow) => {
    const [style, text] = outcomeOf(flow.stream);
    return element("td", { class: `text ${style}` }, text);
  };
  byId("streams").append(flowTable(player, flows, [
    figure("Bytes", "bytes", formatCount),
    figure("Goodput", "goodput", formatRate),
    figure("Repeats", "retransmissions", formatCount),
    ...(data.total.stream.exchanges ? ofExchanges : []),
    { name: "Outcome", value: (flow) => flow.stream.completed, cell: outcomeCell },
  ]));
}

function outcomeOf({ completed, completedRatio, failure }) {
  if (completed !== null) return ["good", `Completed in ${formatDuration(completed)}`];
  if (failure !== null) return ["bad", `Failed: ${failure}`];
  return completedRatio === undefined ? ["note", "Sends until its stop"] : ["warn", "Unfinished"];
}
