// The finishing line on a phone. It only takes times; the site turns them into results.
(() => {
  const line = document.querySelector("[data-line]");
  const part = (name) => line.querySelector(`[data-${name}]`);
  const copyOf = (name) => part(name).content.firstElementChild.cloneNode(true);
  const store = new TapStore(line.dataset.line, JSON.parse(document.getElementById("line-state").textContent));
  const clock = new Intl.DateTimeFormat("nl", { timeStyle: "medium", timeZone: line.dataset.zone });
  const EXCHANGE_MILLISECONDS = 4000;
  const DOUBLE_TAP_MILLISECONDS = 1500;
  const buttons = new Map();
  let naming = null; // The token of the time that the next tap on a boat names.
  let outcome = "sent";
  let isExchanging = false;
  let listed = "";

  const live = () => store.taps.filter((tap) => !tap.undone);
  const own = () => live().filter((tap) => tap.device === store.device);

  function tapBoat(id) {
    const at = Date.now();
    const named = store.taps.find((tap) => tap.token === naming);
    if (named) store.change(named, { entry: id, undone: false });
    else if (!own().some((tap) => tap.entry === id && at - tap.at < DOUBLE_TAP_MILLISECONDS)) store.add(at, id);
    naming = null;
    changed();
  }

  function changed() {
    navigator.vibrate?.(30);
    draw();
    exchange();
  }

  function startNaming(tap) {
    naming = tap?.token ?? null;
    draw();
    if (tap) part("boats").scrollIntoView({ block: "nearest" });
  }

  // A boat's button stays where it is, so that the list never moves under a thumb.
  function drawBoats(taps) {
    let afloat = 0;
    for (const [id, button] of buttons) button.hidden = !store.state.boats.some((boat) => boat.id === id);
    for (const boat of store.state.boats) {
      if (!buttons.has(boat.id)) {
        buttons.set(boat.id, part("boats").appendChild(copyOf("boat")));
        buttons.get(boat.id).addEventListener("click", () => tapBoat(boat.id));
      }
      const button = buttons.get(boat.id);
      const hers = taps.filter((tap) => tap.entry === boat.id);
      const times = [...new Set([boat.result, ...hers.map((tap) => clock.format(tap.at))].filter(Boolean))];
      const [number, name, note] = button.children;
      [number.textContent, name.textContent, note.textContent] = [boat.number, boat.name, times.join(" / ") || boat.fleet];
      button.classList.toggle("finished", times.length > 0);
      button.classList.toggle("in-doubt", hers.some((tap) => tap.problem) || new Set(hers.map((tap) => clock.format(tap.at))).size > 1);
      afloat += times.length === 0;
    }
    part("afloat").textContent = afloat;
  }

  function rowOf(tap) {
    const row = copyOf("tap");
    const boat = store.state.boats.find((each) => each.id === tap.entry);
    const [time, name, note] = row.firstElementChild.children;
    time.textContent = clock.format(tap.at);
    name.textContent = boat ? `${boat.number} ${boat.name}` : "?";
    note.textContent = [tap.device === store.device ? "" : `☎ ${tap.device}`, tap.problem].join(" ");
    row.className = tap.undone ? "undone" : tap.problem || !boat ? "in-doubt" : "";
    row.querySelector("[data-rename]").addEventListener("click", () => startNaming(tap));
    for (const button of row.querySelectorAll("[data-undo], [data-restore]")) {
      button.addEventListener("click", () => {
        store.change(tap, { undone: !tap.undone });
        changed();
      });
    }
    return row;
  }

  function namelessButton(tap) {
    const button = copyOf("nameless");
    button.firstElementChild.textContent = clock.format(tap.at);
    button.addEventListener("click", () => startNaming(tap));
    return button;
  }

  function show(name, text) {
    part(name).hidden = !text;
    part(name).querySelector("b").textContent = text;
  }

  function draw() {
    const taps = live();
    drawBoats(taps);
    if (listed !== JSON.stringify(store.taps)) {
      listed = JSON.stringify(store.taps);
      part("taps").replaceChildren(...store.taps.reverse().map(rowOf));
      part("unnamed").replaceChildren(...taps.filter((tap) => tap.entry === null).map(namelessButton));
    }
    const named = store.taps.find((tap) => tap.token === naming);
    show("naming", named ? clock.format(named.at) : "");
    show("doubts", taps.filter((tap) => tap.problem).length || "");
    part("unsent").textContent = store.unsent.size;
    part("undo-last").disabled = own().length === 0;
    const waiting = store.isKept ? "waiting" : "unkept";
    line.dataset.state = outcome === "refused" ? outcome : store.unsent.size ? waiting : "sent";
  }

  async function exchange() {
    if (isExchanging) return;
    isExchanging = true;
    const cookie = document.cookie.match(/(?:^|; )csrftoken=(\w+)/); // Newer than the page's after a new login.
    const answer = await store.exchange(cookie?.[1] ?? line.dataset.csrf);
    isExchanging = false;
    outcome = answer.outcome;
    if (answer.skew !== undefined) show("skew", Math.abs(answer.skew) > 2000 ? Math.round(Math.abs(answer.skew) / 1000) : "");
    draw();
  }

  part("take").addEventListener("click", () => {
    store.add(Date.now(), null);
    changed();
  });
  part("undo-last").addEventListener("click", () => {
    store.change(own().at(-1), { undone: true });
    naming = null;
    changed();
  });
  part("later").addEventListener("click", () => startNaming(null));
  addEventListener("online", exchange);
  addEventListener("beforeunload", (event) => !store.isKept && store.unsent.size && event.preventDefault());
  setInterval(exchange, EXCHANGE_MILLISECONDS);
  setInterval(() => (part("clock").textContent = clock.format(Date.now())), 100);
  draw();
  exchange();

  // Browsers offer this over HTTPS and on localhost only. Without it the times are kept, but the page needs signal to open.
  navigator.serviceWorker?.register(line.dataset.worker).then(async () => {
    const assets = [...document.querySelectorAll("script[src], link[href], img")].map((each) => each.src || each.href);
    const next = document.querySelector("[data-next]").href;
    (await navigator.serviceWorker.ready).active.postMessage([location.href.split("#")[0], next, ...assets]);
  });
})();
