// The inbox and the outbox as conversations, and which messages this browser has shown.

const BULLETINS = "all";

class Mail {
  /** Each other party's messages, the oldest first. The bulletins come first, and then the latest conversation. */
  conversations = new Map();
  #station;
  #marks = new Memory("localStorage");
  #read = new Set();
  #messages = new Map();

  constructor(station) {
    this.#station = station;
    station.on(["inbox", "outbox"], (reset) => this.#sort(reset));
  }

  /** The name under which the browser keeps things for this station. */
  get owner() {
    return JSON.stringify([this.#station.lab?.name, this.#station.name]);
  }

  get sent() {
    return [...this.#messages.values()].filter(({ box }) => box === "outbox");
  }

  peerOf(key) {
    return this.#messages.get(key)?.peer;
  }

  unreadOf(peer) {
    return (this.conversations.get(peer) ?? []).filter(({ box, key }) => box === "inbox" && !this.#read.has(key));
  }

  markRead(peer) {
    const unread = this.unreadOf(peer).map(({ key }) => key);
    if (!unread.length) return;
    // Another tab may have read some meanwhile.
    const all = [...this.#marks.read(`read ${this.owner}`), ...this.#read, ...unread];
    this.#read = new Set(all.filter((key) => this.#messages.has(key)));
    this.#marks.write(`read ${this.owner}`, [...this.#read]);
  }

  /** Numbers give the order, since the station's clock may jump. */
  #sort(reset) {
    const messages = ["inbox", "outbox"].flatMap((box) => this.#station.rows(box).map((row) => {
      const peer = box === "outbox" || row.to === BULLETINS ? row.to : row.from;
      return { ...row, box, peer, key: `${box} ${row.id} ${row.time}` };
    })).sort((one, other) => one.id - other.id);
    if (reset) this.#read = new Set(this.#marks.read(`read ${this.owner}`));
    else this.#announce(messages);
    this.#messages = new Map(messages.map((message) => [message.key, message]));
    this.conversations = new Map([BULLETINS, ...messages.map(({ peer }) => peer).reverse()].map((peer) => [peer, []]));
    messages.forEach((message) => this.conversations.get(message.peer).push(message));
  }

  #announce(messages) {
    const news = messages.flatMap(({ key, box, peer, from, to, state, text }) => {
      const before = this.#messages.get(key);
      if (box === "inbox") return before ? [] : [`${peer === BULLETINS ? "Bulletin" : "Message"} from ${from}: ${shortened(text, 140)}`];
      return before?.state === state ? [] : [`${peer === BULLETINS ? "Your bulletin" : `Your message to ${to}`}: ${state}`];
    });
    news.slice(-MOST_NEWS).forEach(announce);
  }
}
