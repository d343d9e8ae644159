// The list of conversations, and the messages of the open one.

const MESSAGES_AT_ONCE = 50;
const MESSAGE_STATES = new Map([["waiting", "warn"], ["delivered", "good"], ["sent", "good"], ["expired", "bad"]]);

class Conversations {
  /** The other party of the open conversation, or null for a new one. */
  #peer = null;
  #station;
  #mesh;
  #mail;
  #composer;
  #tail;
  #owner;
  #touched = false;
  #shown = MESSAGES_AT_ONCE;
  #inSight = false;
  /** The message whose Delete has been pressed once. */
  #doomed = null;
  #renewTabStops = ["conversations", "thread"].map((id) => oneTabStop(byId(id)));

  constructor(station, mesh) {
    this.#station = station;
    this.#mesh = mesh;
    this.#mail = new Mail(station);
    this.#composer = new Composer(station, this.#mail, (peer) => this.#open(peer));
    station.on(["inbox", "outbox", "can", "map"], () => (this.#isUnused ? this.#begin() : this.#update()));
    onChoice(byId("conversations"), "peer", (peer) => this.#open(peer));
    byId("new-conversation").onclick = () => {
      this.#open(null);
      byId("to").focus();
    };
    byId("conversation").addEventListener("focusin", () => (this.#touched = true));
    const thread = byId("thread");
    onChoice(thread, "action", (action, button) => this.#act(action, button.closest("[data-id]")?.dataset.id));
    thread.addEventListener("focusout", () => this.#doomed && this.#doom(null));
    const markIfSeen = () => this.#mail.unreadOf(this.#peer).length && this.#render();
    this.#tail = new Tail(thread, markIfSeen);
    ["visibilitychange", "selectionchange"].forEach((event) => document.addEventListener(event, markIfSeen));
    new IntersectionObserver((entries) => {
      this.#inSight = entries.at(-1).isIntersecting;
      markIfSeen();
    }, { threshold: 0.6 }).observe(thread);
  }

  writeTo(peer) {
    this.#open(peer);
    goTo(byId("text"));
  }

  /** Until the user turns to a conversation, the first message to come opens its own. */
  get #isUnused() {
    return this.#owner !== this.#mail.owner || (this.#peer === null && !this.#touched);
  }

  #begin() {
    this.#owner = this.#mail.owner;
    const [, latest] = this.#mail.conversations.keys();
    const usual = latest ?? (this.#mail.conversations.get(BULLETINS).length ? BULLETINS : null);
    this.#touched = this.#composer.hasDraftFor(null);
    this.#open(addressed("with") ?? (this.#touched ? null : usual));
  }

  /** A party that was known by its address is named by its callsign once the station has learned that. */
  #update() {
    const peer = this.#mail.peerOf(byId("thread").querySelector(".message")?.dataset.key) ?? this.#peer;
    if (peer !== this.#peer) {
      this.#composer.carryDraftTo(peer);
      this.#open(peer);
    } else {
      this.#render();
    }
  }

  #open(peer) {
    [this.#peer, this.#shown, this.#doomed] = [peer, MESSAGES_AT_ONCE, null];
    keepInAddress("with", this.#peer);
    this.#composer.address(this.#peer);
    this.#render(true);
    // Unlike scrollIntoView, this moves only the list, and not the page.
    const list = byId("conversations");
    const open = list.querySelector("[aria-pressed=true]");
    if (!open) return;
    const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = open;
    list.scrollLeft = Math.min(offsetLeft, Math.max(list.scrollLeft, offsetLeft + offsetWidth - list.clientWidth));
    list.scrollTop = Math.min(offsetTop, Math.max(list.scrollTop, offsetTop + offsetHeight - list.clientHeight));
  }

  #doom(id) {
    this.#doomed = id;
    // The focus may be leaving because the page is being patched.
    queueMicrotask(() => this.#render());
  }

  #act(action, id) {
    if (action === "earlier") {
      this.#shown += MESSAGES_AT_ONCE;
      this.#render();
    } else if (action === "delete" && this.#doomed !== id) {
      this.#doom(id);
    } else {
      this.#composer.refuse("");
      this.#station.ask(action, { id }).catch(({ message }) => this.#composer.refuse(message));
    }
  }

  #render(toEnd = false) {
    const { can, running } = this.#station;
    show(byId("mail"), can.message);
    show(byId("new-conversation"), can.message);
    show(byId("no-messages"), !can.message);
    patch(byId("no-messages"), prose("", running
      ? "This station does not take messages. Add `- messages: {}` under `protocols` in its node file, and type `reload` at its console."
      : "Switch this station on to read and write its messages."));
    show(byId("peer"), this.#peer !== null);
    const follows = toEnd || this.#tail.isFree;
    this.#renderThread(follows);
    if (follows) this.#tail.follow();
    if (follows && this.#inSight && !document.hidden) this.#mail.markRead(this.#peer);
    this.#renderList();
    this.#renewTabStops.forEach((renew) => renew());
  }

  #titleOf(peer) {
    return peer === BULLETINS ? ["Bulletins", "to every station"] : [peer, this.#mesh.find(peer)?.name ?? ""];
  }

  #renderList() {
    const { conversations } = this.#mail;
    const peers = [...new Set([BULLETINS, ...(conversations.has(this.#peer) ? [] : [this.#peer ?? BULLETINS]), ...conversations.keys()])];
    const unread = peers.map((peer) => this.#mail.unreadOf(peer).length);
    const badge = (count) => [formatCount(count), part("span", "unseen", " unread")];
    patch(byId("conversations"), ...peers.map((peer, index) => {
      const [title, aside] = this.#titleOf(peer);
      return element("button", { "data-key": peer, "data-peer": peer, "aria-pressed": peer === this.#peer },
        part("b", "air", title), unread[index] ? part("span", "badge", ...badge(unread[index])) : "",
        element("small", { class: "note air" }, shortened(conversations.get(peer)?.at(-1)?.text ?? aside, 40)));
    }));
    const total = unread.reduce((sum, count) => sum + count);
    show(byId("unread"), total);
    patch(byId("unread"), ...badge(total));
    const title = `${total ? `(${total}) ` : ""}${this.#station.name} · PixStack`;
    if (document.title !== title) document.title = title;
  }

  #renderThread(follows) {
    const thread = byId("thread");
    const messages = this.#mail.conversations.get(this.#peer) ?? [];
    const [title, aside] = this.#peer === null ? ["A new conversation", ""] : this.#titleOf(this.#peer);
    patch(byId("peer"), title, " ", part("span", "note", aside));
    // What is being read must not drop off the top as more arrives.
    const top = follows ? -1 : messages.findIndex(({ key }) => key === thread.querySelector(".message")?.dataset.key);
    if (top >= 0) this.#shown = Math.max(this.#shown, messages.length - top);
    patch(thread,
      messages.length > this.#shown && element("button", { class: "link", "data-action": "earlier" }, "Show earlier messages"),
      ...messages.slice(-this.#shown).map((message) => this.#bubble(message)),
      !messages.length && part("p", "empty", this.#peer === BULLETINS
        ? "A bulletin goes to every station that is on. Nobody confirms it."
        : "Write to any station, even one that is off just now. Your message waits here until that station confirms it."));
  }

  #bubble({ key, id, box, peer, from, time, state, detail, text }) {
    const action = state === "waiting" ? "cancel" : "delete";
    const label = action === "cancel" ? "Cancel" : this.#doomed === String(id) ? "Really delete" : "Delete";
    return element("div", { class: `message ${box}`, "data-key": key, "data-box": box, "data-id": id, ...(state && { "data-state": state }) },
      part("p", peer === BULLETINS && box === "inbox" ? "sender air" : "unseen", box === "inbox" ? from : "You"),
      element("p", { class: "words air", dir: "auto" }, text),
      part("p", "about note air",
        element("time", { datetime: time, title: time }, formatMoment(Date.parse(time), this.#station.now)), " ",
        state && part("b", `state ${MESSAGE_STATES.get(state) ?? ""}`, state), " ", part("span", "detail", detail), " ",
        element("button", { class: "link", "data-action": action, "aria-label": `${label}: ${shortened(text, 30)}` }, label)));
  }
}
