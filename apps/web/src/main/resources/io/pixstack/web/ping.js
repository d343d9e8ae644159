// Pings, and their answers.

const PING_STATES = new Map([["running", ["waiting for answers", "warn"]], ["succeeded", ["answered", "good"]], ["failed", ["no answer", "bad"]]]);

class Pinger {
  #station;
  #mesh;
  #refusal = null;
  #listeners = [];
  #running = new Set();

  constructor(station, mesh) {
    this.#station = station;
    this.#mesh = mesh;
    station.on(["pings", "can"], (reset) => {
      if (reset) [this.#refusal, this.#running] = [null, new Set()];
      station.pings.filter(({ id, state }) => state !== "running" && this.#running.has(id))
        .forEach((ping) => announce(`Ping to ${this.#nameOf(ping)}: ${this.#stateOf(ping)[0]}`));
      this.#running = new Set(station.pings.filter(({ state }) => state === "running").map(({ id }) => id));
      this.#render();
    });
    byId("pinger").onsubmit = (event) => {
      event.preventDefault();
      this.ping(byId("ping-to").value.trim());
    };
  }

  onChange(listener) {
    this.#listeners.push(listener);
  }

  async ping(to) {
    this.#refusal = await this.#station.ask("ping", { to }).then(() => null, ({ message }) => ({ to, message }));
    this.#render();
  }

  /** Returns how the latest ping to a station went, if there was one. */
  latestFor(to) {
    if (this.#refusal?.to === to) return { text: this.#refusal.message, style: "bad" };
    const ping = this.#station.pings.findLast((each) => each.to === to);
    if (!ping) return null;
    const [words, style] = this.#stateOf(ping);
    return { text: ping.lines.length > 1 ? ping.lines.at(-1) : words, style };
  }

  #stateOf({ state }) {
    return PING_STATES.get(state) ?? [state, "note"];
  }

  #nameOf({ to }) {
    return this.#mesh.find(to)?.id ?? to;
  }

  #render() {
    const { pings, can } = this.#station;
    show(byId("ping-card"), can.ping);
    show(byId("pings"), pings.length);
    setText(byId("ping-refusal"), this.#refusal?.message ?? "");
    patch(byId("pings"), ...[...pings].reverse().map((ping) => {
      const [words, style] = this.#stateOf(ping);
      return element("div", { "data-key": ping.id, "data-state": ping.state },
        part("p", "air", part("b", "", this.#nameOf(ping)), " ", part("span", style, words)), part("pre", "air", ping.lines.join("\n")));
    }));
    this.#listeners.forEach((listener) => listener());
  }
}
