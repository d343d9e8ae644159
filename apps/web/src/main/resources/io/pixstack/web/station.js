// The station whose page this is: what the server last said of it, and what it can be asked to do.

const POLL_MS = 1000;
const RETRY_MS = 3000;
const PATIENCE_MS = 15_000;
/** How often ages and the plot of the load are renewed. */
const TICK_MS = 5000;

const EMPTY_SECTIONS = { lab: null, can: {}, channels: [], map: { nodes: [], links: [], omitted: 0 }, drops: [], pings: [], frames: [] };

class Station {
  name = null;
  running = false;
  now = 0;
  tables = new Map();
  /** Why the page is out of date, or null. */
  trouble = null;
  #wanted = addressed("station");
  #cursor = null;
  #round = 0;
  #timer;
  #listeners = [];

  constructor() {
    Object.assign(this, EMPTY_SECTIONS);
    document.addEventListener("visibilitychange", () => this.poll());
  }

  /** Calls a listener at each reset, and when one of some sections or tables changes. There are also "tick" and "trouble". */
  on(names, listener) {
    this.#listeners.push({ names, listener });
  }

  /** Returns a table's rows, each with its cells by their columns' names. */
  rows(name) {
    const { columns, rows } = this.tables.get(name) ?? { rows: [] };
    return rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])));
  }

  /** Turns to another station of a lab, or with null to the first. */
  choose(name) {
    if (name === this.#wanted) return;
    [this.#wanted, this.#cursor] = [name, null];
    keepInAddress("station", name);
    this.poll();
  }

  /** Asks the station to do something. If it does not, this fails with a sentence for the user. */
  async ask(action, fields) {
    try {
      await request(`api/${action}`, { station: this.name, ...fields });
    } catch (failure) {
      throw failure.status ? failure : new Error("The station did not answer. See whether it did this before you try again.");
    } finally {
      this.poll();
    }
  }

  async poll() {
    const round = ++this.#round;
    clearTimeout(this.#timer);
    if (document.hidden && this.name !== null) return;
    const query = Object.entries({ station: this.#wanted, cursor: this.#cursor }).filter(([, value]) => value);
    const [answer, failure] = await request(`api/state?${new URLSearchParams(query)}`).then((each) => [each], (each) => [null, each]);
    if (round !== this.#round) return;
    if (failure?.status === 404 && this.#wanted) return this.choose(null);
    if (failure?.status !== 401) this.#timer = setTimeout(() => this.poll(), failure ? RETRY_MS : POLL_MS);
    if (answer) this.#take(answer);
    this.#setTrouble(failure);
  }

  #take(answer) {
    const changed = new Set(Object.keys(answer.tables ?? {}));
    if (answer.reset) Object.assign(this, EMPTY_SECTIONS, { tables: new Map() });
    for (const section of Object.keys(EMPTY_SECTIONS).filter((name) => name in answer)) {
      this[section] = answer[section] ?? EMPTY_SECTIONS[section];
      changed.add(section);
    }
    for (const [name, table] of Object.entries(answer.tables ?? {})) {
      if (table) this.tables.set(name, table);
      else this.tables.delete(name);
    }
    if (Math.floor(answer.now / TICK_MS) !== Math.floor(this.now / TICK_MS)) changed.add("tick");
    [this.name, this.running, this.now, this.#cursor] = [answer.station, answer.running, answer.now, answer.cursor];
    this.#tell(changed, answer.reset);
    this.frames = [];
  }

  #setTrouble(failure) {
    const lost = "The connection to the station is lost. What you see may be out of date. Trying again…";
    const trouble = failure ? (failure.status ? failure.message : lost) : null;
    if (trouble === this.trouble) return;
    this.trouble = trouble;
    this.#tell(new Set(["trouble"]), false);
  }

  #tell(changed, reset) {
    for (const { names, listener } of this.#listeners) {
      if (reset || names.some((name) => changed.has(name))) listener(reset);
    }
  }
}

/** Gets an answer, or posts fields. The server escapes control and bidirectional characters. A refusal has a status. */
async function request(url, fields) {
  const token = new URLSearchParams(location.search).get("token");
  const response = await fetch(url, {
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...(fields && { "Content-Type": "application/json" }) },
    ...(fields && { method: "POST", body: JSON.stringify(fields) }),
    cache: "no-store",
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(sentence(answer.error)), { status: response.status });
  return answer;
}
