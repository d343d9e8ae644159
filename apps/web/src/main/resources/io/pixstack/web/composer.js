// The box to write in. Each conversation has its own draft, which lasts until the station has stored the message.

const MESSAGE_BYTES = 500;
const UTF8 = new TextEncoder();

class Composer {
  #station;
  #mail;
  #open;
  #drafts = new Memory("sessionStorage");
  #peer = null;
  #draft;
  #sending = false;
  /** What the outbox held before a message that has been stored, until that is seen there. */
  #awaited = null;

  /** The station may know a party by another name than was typed. A listener is told to open that conversation. */
  constructor(station, mail, open) {
    this.#station = station;
    this.#mail = mail;
    this.#open = open;
    const [to, text] = [byId("to"), byId("text")];
    to.oninput = text.oninput = () => this.#keepDraft();
    const typesOnGlass = matchMedia("(pointer: coarse)");
    text.onkeydown = (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing || typesOnGlass.matches) return;
      event.preventDefault();
      byId("composer").requestSubmit();
    };
    byId("composer").onsubmit = (event) => {
      event.preventDefault();
      if (!this.#sending) this.#send();
    };
    station.on(["outbox"], () => this.#follow());
  }

  /** Turns to a party's draft, or with null to that of a new conversation. */
  address(peer) {
    const draft = this.#draftFor(peer);
    if (draft === this.#draft) return;
    [this.#peer, this.#draft, this.#awaited] = [peer, draft, null];
    const [text = "", to = ""] = this.#drafts.read(draft);
    if (peer !== null && holdsFocus(byId("to"))) byId("text").focus();
    [byId("text").value, byId("to").value] = [text, to];
    byId("text").placeholder = peer === BULLETINS ? "Write to every station" : peer === null ? "Write a message" : `Write to ${shortened(peer, 20)}`;
    show(byId("addressing"), peer === null);
    this.refuse("");
    this.#showRoom();
  }

  hasDraftFor(peer) {
    return this.#drafts.read(this.#draftFor(peer)).length > 0;
  }

  carryDraftTo(peer) {
    if (!byId("text").value) return;
    this.#drafts.write(this.#draftFor(peer), [byId("text").value]);
    this.#drafts.write(this.#draft, []);
  }

  #draftFor(peer) {
    return `draft ${this.#mail.owner} ${JSON.stringify(peer)}`;
  }

  refuse(reason) {
    setText(byId("refusal"), reason);
  }

  #keepDraft() {
    const [text, to] = [byId("text").value, byId("to").value];
    this.#drafts.write(this.#draft, text || to ? [text, to] : []);
    this.#showRoom();
  }

  get #room() {
    return MESSAGE_BYTES - UTF8.encode(byId("text").value.trim()).length;
  }

  #showRoom() {
    const room = this.#room;
    setText(byId("room"), room < 0 ? `${counted(-room, "byte")} too long` : `${counted(room, "byte")} left`);
    byId("room").classList.toggle("bad", room < 0);
  }

  async #send() {
    const [draft, typed, to] = [this.#draft, byId("text").value, this.#peer ?? byId("to").value.trim()];
    this.refuse("");
    if (!to) {
      this.refuse("Say whom it is for: a callsign, a station's name or an address.");
      return byId("to").focus();
    }
    if (!typed.trim()) return byId("text").focus();
    if (this.#room < 0) return this.refuse(`Not sent. It is ${counted(-this.#room, "byte")} too long: shorten it, or send it in parts.`);
    const before = new Set(this.#mail.sent.map(({ key }) => key));
    this.#setSending(true);
    try {
      await this.#station.ask("message", { to, text: typed.trim() });
    } catch ({ status, message }) {
      return this.refuse(status ? `Not sent${draft === this.#draft ? "" : ` to ${to}`}. ${message}` : message);
    } finally {
      this.#setSending(false);
    }
    // More may have been typed meanwhile, or another conversation opened.
    const [now = ""] = this.#drafts.read(draft);
    const rest = now.startsWith(typed) ? now.slice(typed.length) : now;
    this.#drafts.write(draft, rest ? [rest, to] : []);
    if (draft !== this.#draft) return;
    byId("text").value = rest;
    this.#showRoom();
    this.#awaited = before;
    this.#follow();
  }

  #follow() {
    const stored = this.#awaited && this.#mail.sent.findLast(({ key }) => !this.#awaited.has(key));
    if (!stored) return;
    this.#awaited = null;
    // Whoever has begun another message is left in peace.
    if (stored.peer === this.#peer || !byId("text").value) this.#open(stored.peer);
  }

  /** A disabled button would lose the focus. */
  #setSending(sending) {
    this.#sending = sending;
    byId("send").setAttribute("aria-disabled", sending);
  }
}
