// Lists that grow at their end.

const holdsSelection = (node) => !getSelection().isCollapsed && getSelection().containsNode(node, true);

/** Keeps a list scrolled to its end, whatever its size, until the user scrolls back. */
class Tail {
  #list;
  #top = 0;
  #following = true;

  /** Tells a listener when the user returns to the end. */
  constructor(list, returned) {
    this.#list = list;
    new ResizeObserver(() => this.#following && this.follow()).observe(list);
    list.addEventListener("scroll", () => {
      const before = this.#following;
      this.#notice();
      if (this.#following && !before) returned();
    }, { passive: true });
  }

  /** Whether the list may move: it is at its end, and nothing in it is selected. */
  get isFree() {
    this.#notice();
    return this.#following && !holdsSelection(this.#list);
  }

  follow() {
    this.#list.scrollTop = this.#list.scrollHeight;
    [this.#top, this.#following] = [this.#list.scrollTop, true];
  }

  #notice() {
    const { scrollHeight, scrollTop, clientHeight } = this.#list;
    this.#following = scrollHeight - scrollTop - clientHeight < 4 || (this.#following && scrollTop >= this.#top);
    this.#top = scrollTop;
  }
}
