// The list of events. It shows one page of the story at a time, and keeps the player's time in view.

const LINES_ON_A_PAGE = 200;

/** The kinds of line that each checkbox shows. */
const EVENT_FILTERS = {
  Lab: ["event"],
  Outages: ["outage", "recovery"],
  Paths: ["path"],
  "Layers' notes": ["note"],
  Drops: ["drop"],
  Output: ["output", "warning"],
};

class EventList {
  #player;
  #story;
  #list = byId("events");
  #hiddenKinds = new Set();
  /** The lines that pass the filters, the first of them that is on the page, and how many have happened. */
  #lines = [];
  #first = 0;
  #past = 0;

  constructor(player, story) {
    this.#player = player;
    this.#story = story;
    byId("events-card").hidden = !story.length;
    for (const [name, kinds] of Object.entries(EVENT_FILTERS)) {
      if (story.some(({ kind }) => kinds.includes(kind))) byId("events-filters").append(this.#checkbox(name, kinds));
    }
    byId("events-earlier").onclick = () => this.#turnTo(this.#first - LINES_ON_A_PAGE);
    byId("events-later").onclick = () => this.#turnTo(this.#first + LINES_ON_A_PAGE);
    player.onFollow(() => this.#filter());
    player.onChange(() => this.#keepUp());
  }

  #checkbox(name, kinds) {
    const box = element("input", { type: "checkbox", checked: "", autocomplete: "off", name: kinds[0] });
    box.onchange = () => {
      kinds.forEach((kind) => (box.checked ? this.#hiddenKinds.delete(kind) : this.#hiddenKinds.add(kind)));
      this.#filter();
    };
    return element("label", {}, box, name);
  }

  #filter() {
    const { flow } = this.#player;
    setText(byId("events-scope"), `${flow ? `Those that concern ${flow.name}. ` : ""}Choose one to go to its time`);
    this.#lines = this.#story.filter((line) => !this.#hiddenKinds.has(line.kind) && (!flow || concerns(line, flow)));
    this.#past = this.#countPast();
    this.#turnTo(this.#past - 1);
    this.#scrollToNow();
  }

  #countPast() {
    return countUntil(this.#lines, this.#player.time, (line) => line.at);
  }

  #keepUp() {
    const past = this.#countPast();
    if (past === this.#past) return;
    this.#past = past;
    // The line that the user is reading or about to choose stays where it is.
    const held = this.#list.matches(":hover") && matchMedia("(hover: hover)").matches;
    if (!held && this.#pageOf(past - 1) !== this.#first) this.#turnTo(past - 1);
    this.#markPast();
    if (!held) this.#scrollToNow();
  }

  #pageOf(line) {
    return Math.floor(Math.max(0, line) / LINES_ON_A_PAGE) * LINES_ON_A_PAGE;
  }

  #turnTo(line) {
    this.#first = this.#pageOf(line);
    const page = this.#lines.slice(this.#first, this.#first + LINES_ON_A_PAGE);
    const last = this.#first + page.length;
    this.#list.replaceChildren(...page.map((each) => this.#item(each)));
    this.#list.scrollTop = 0;
    this.#markPast();
    byId("events-pages").hidden = this.#lines.length <= LINES_ON_A_PAGE;
    byId("events-earlier").disabled = this.#first === 0;
    byId("events-later").disabled = last === this.#lines.length;
    setText(byId("events-range"), `${formatCount(this.#first + 1)} to ${formatCount(last)} of ${formatCount(this.#lines.length)}`);
  }

  #item({ at, kind, who, text }) {
    const button = element("button", {},
      element("span", { class: "note" }, formatClock(at, 1)),
      element("span", {}, ...(who ? [element("b", {}, who), " "] : []), element("span", { class: `is-${kind}` }, text)));
    button.onclick = () => goToMoment(this.#player, at);
    return element("li", {}, button);
  }

  #markPast() {
    [...this.#list.children].forEach((item, index) => item.classList.toggle("past", this.#first + index < this.#past));
  }

  #scrollToNow() {
    const list = this.#list;
    const item = list.children[Math.max(0, this.#past - 1) - this.#first];
    if (item && (item.offsetTop < list.scrollTop || item.offsetTop + item.offsetHeight > list.scrollTop + list.clientHeight)) {
      list.scrollTop = item.offsetTop - list.clientHeight / 2;
    }
  }
}
