// The routing tables, as the console shows them.

function showRoutes(station) {
  const table = (name, { summary, columns, rows, omitted }) => {
    const cell = (tag, index, text) => part(tag, typeof rows[0][index] === "number" ? "" : "text air", text);
    const heads = columns.map((column, index) => cell("th", index, column.replaceAll("-", " ")));
    const row = (cells) => element("tr", { "data-key": cells.slice(0, 2) },
      ...cells.map((each, index) => cell("td", index, String(each).replaceAll(" > ", " › "))));
    return element("div", { "data-key": name },
      part("h3", "note", summary, omitted && ` (and ${formatCount(omitted)} more)`),
      element("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": summary },
        part("table", "", part("thead", "", part("tr", "", ...heads)), part("tbody", "", ...rows.map(row)))));
  };
  station.on(ROUTE_TABLES, () => {
    const names = ROUTE_TABLES.filter((name) => station.tables.get(name)?.rows.length);
    patch(byId("routes"), ...names.map((name) => table(name, station.tables.get(name))),
      !names.length && part("p", "note", "No route is known. One is found when there is something to send."));
  });
}
