// The taps of one race on this phone. A tap stays here until the site has answered with the same or a later revision.
class TapStore {
  constructor(address, state) {
    this.address = address;
    this.prefix = `meetbrief-tap:${address}:`; // One key for each tap, so that two tabs cannot overwrite each other.
    this.unsent = new Map();
    this.state = state;
    this.isKept = true;
    this.device = this.read("meetbrief-device") ?? TapStore.token().slice(0, 4);
    this.write("meetbrief-device", this.device);
    // Without signal the page comes from the cache, and may be older than the last answer.
    const last = this.read(`meetbrief-line:${address}`);
    if (last?.now > state.now) this.state = last;
    this.collect();
  }

  static token() {
    return [...crypto.getRandomValues(new Uint8Array(12))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  }

  read(key) {
    try {
      return JSON.parse(localStorage.getItem(key));
    } catch {
      return null;
    }
  }

  write(key, value) {
    try {
      if (value === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(value));
    } catch {
      this.isKept = false; // Storage is off or full.
    }
  }

  collect() {
    if (!this.isKept) return;
    for (const key of Object.keys(localStorage).filter((name) => name.startsWith(this.prefix))) {
      const tap = this.read(key);
      if (tap && tap.revision > (this.unsent.get(tap.token)?.revision ?? 0)) this.unsent.set(tap.token, tap);
    }
  }

  get taps() {
    const all = new Map([...this.state.taps.map((tap) => [tap.token, tap]), ...this.unsent]);
    return [...all.values()].sort((one, other) => one.at - other.at);
  }

  add(at, entry) {
    this.change({ token: TapStore.token(), revision: 0, at, entry, undone: false, device: this.device }, {});
  }

  change(tap, changes) {
    const changed = { ...tap, ...changes, revision: tap.revision + 1, problem: "" };
    this.unsent.set(tap.token, changed);
    this.write(this.prefix + tap.token, changed);
  }

  // Gives "sent", "waiting" or "refused", and how far the site's clock is ahead if the answer was quick enough to tell.
  async exchange(csrf) {
    this.collect();
    const before = Date.now();
    try {
      const response = await fetch(this.address, {
        method: "POST",
        headers: { "Content-Type": "application/json", "X-CSRFToken": csrf },
        body: JSON.stringify([...this.unsent.values()]),
        signal: AbortSignal.timeout(10000),
      });
      if (response.status >= 500) return { outcome: "waiting" };
      if (!response.ok || response.redirected) return { outcome: "refused" };
      this.state = await response.json();
    } catch {
      return { outcome: "waiting" };
    }
    this.write(`meetbrief-line:${this.address}`, this.state);
    for (const tap of this.state.taps) {
      if (this.unsent.get(tap.token)?.revision <= tap.revision) {
        this.unsent.delete(tap.token);
        this.write(this.prefix + tap.token, null);
      }
    }
    const after = Date.now();
    return { outcome: "sent", skew: after - before < 1500 ? this.state.now - (before + after) / 2 : undefined };
  }
}
