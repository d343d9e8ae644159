// What the browser keeps: the choices in the page's address, and drafts and read marks in its storage.

const addressed = (name) => new URLSearchParams(location.hash.slice(1)).get(name);

function keepInAddress(name, value) {
  const choices = new URLSearchParams(location.hash.slice(1));
  if (value === null) choices.delete(name);
  else choices.set(name, value);
  history.replaceState(null, "", `#${choices}`);
}

/** Lists under names. A browser may refuse its storage, or have filled it; then they last as long as the page. */
class Memory {
  #storage;
  #unsaved = new Map();

  /** Takes "localStorage" or "sessionStorage". */
  constructor(storage) {
    this.#storage = storage;
  }

  read(name) {
    try {
      const list = this.#unsaved.get(name) ?? JSON.parse(window[this.#storage].getItem(`pixstack.1 ${name}`));
      return Array.isArray(list) ? list : [];
    } catch {
      return [];
    }
  }

  write(name, list) {
    try {
      if (list.length) window[this.#storage].setItem(`pixstack.1 ${name}`, JSON.stringify(list));
      else window[this.#storage].removeItem(`pixstack.1 ${name}`);
      this.#unsaved.delete(name);
    } catch {
      this.#unsaved.set(name, list);
    }
  }
}
