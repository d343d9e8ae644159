// Finds the bursts in a list of broadcasts, each of which is [time, node].

class Bursts {
  #broadcasts;
  /** Broadcasts less than a usual gap or so apart are one burst: some milliseconds on 802.11, seconds at 1200 bit/s. */
  #gap;

  constructor(broadcasts) {
    this.#broadcasts = broadcasts;
    const gaps = Float64Array.from(broadcasts.slice(1), ([time], index) => time - broadcasts[index][0]).sort();
    this.#gap = Math.min(10 * SECOND, Math.max(MILLISECOND, 12 * (gaps[gaps.length >> 2] ?? 0)));
  }

  /** Returns the first burst that starts after a time, or else the first of the run. */
  after(time) {
    const all = this.#broadcasts;
    const follows = (index) => index > 0 && index < all.length && all[index][0] - all[index - 1][0] <= this.#gap;
    const next = countUntil(all, time, startOf);
    let first = next;
    while (follows(first) && first - next < data.nodes.length) first++;
    if (first === all.length) first = 0;
    let last = first;
    while (follows(last + 1) && last - first < data.nodes.length) last++;
    const [from, until] = [all[first][0], all[last][0]];
    return { from, until, length: Math.max(until - from, this.#gap) };
  }
}
