// A table of flows. A heading sorts it, and a row follows its flow.
// A column is { name, value, format }, where value gives what to sort a flow by. One of words has a cell in place of a format.

function flowTable(player, flows, figures) {
  const columns = [{ name: "Flow", value: (flow) => flow.name, cell: nameCell }, ...figures];
  const rows = new Map(flows.map((flow) => [flow, choosableRow(flow, columns, player)]));
  const body = element("tbody", {}, ...rows.values());
  const heads = columns.map((column) => {
    const button = element("button", { title: "Sort" }, column.name);
    const head = element("th", { scope: "col", class: column.cell ? "text" : "" }, button);
    button.onclick = () => {
      // The third click goes back to the lab's order.
      const orders = column.cell ? ["ascending", "descending"] : ["descending", "ascending"];
      const order = orders[orders.indexOf(head.getAttribute("aria-sort")) + 1];
      heads.forEach((each) => each.removeAttribute("aria-sort"));
      if (order) head.setAttribute("aria-sort", order);
      body.append(...(order ? sortedBy(flows, column.value, order) : flows).map((flow) => rows.get(flow)));
    };
    return head;
  });
  player.onFollow((followed) => rows.forEach((row, flow) => {
    row.classList.toggle("chosen", flow === followed);
    row.querySelector("button").setAttribute("aria-pressed", flow === followed);
  }));
  return element("table", {}, element("thead", {}, element("tr", {}, ...heads)), body);
}

const nameCell = (flow) =>
  element("td", { class: "text" }, element("button", {}, swatch(seriesColour(flow.index)), flow.name));

function choosableRow(flow, columns, player) {
  const row = element("tr", {},
    ...columns.map(({ value, format, cell }) => cell?.(flow) ?? element("td", {}, format(value(flow), flow))));
  row.onclick = () => {
    player.follow(player.flow === flow ? null : flow);
    if (player.flow) showReplay();
  };
  return row;
}

/** Flows that have no value come last, in either order. */
function sortedBy(flows, value, order) {
  const valued = flows.map((flow) => [flow, value(flow) ?? null]);
  const sign = order === "ascending" ? 1 : -1;
  const compare = (one, other) => (typeof one === "string" ? NATURAL_ORDER.compare(one, other) : one - other);
  return valued
    .sort(([, one], [, other]) => (one === null || other === null ? (one === null) - (other === null) : sign * compare(one, other)))
    .map(([flow]) => flow);
}
