// The routing tables, as the console shows them.

function showRoutes(station) {
  const table = (name, { summary, columns, rows, omitted }) => {
    // A column that says nothing would take a phone's room.
    const shown = [...columns.keys()].filter((index) =>
      rows.some((cells) => cells[index] !== "") && (columns[index] !== "interface" || station.channels.length > 1));
    const cell = (tag, index, text) => (text.includes(" > ")
      ? part(tag, "text path", ...unbroken(text.split(" > "), " ›"))
      : part(tag, typeof rows[0][index] === "number" ? "" : "text", text));
    const heads = shown.map((index) => cell("th", index, columns[index].replaceAll("-", " ")));
    const row = (cells) => element("tr", { "data-key": cells.slice(0, 2) }, ...shown.map((index) => cell("td", index, String(cells[index]))));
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
