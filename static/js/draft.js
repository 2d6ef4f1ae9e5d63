// The measurement form saves itself through htmx. This keeps a copy on the device until the site has confirmed it,
// sends it again when the connection is back, and restores it if the page was closed in between.
(() => {
  const form = document.querySelector("[data-draft]");
  const key = `meetbrief-draft:${form.dataset.draft}:${location.pathname}`;
  const RETRY_MILLISECONDS = 5000;
  let typed = 0; // Counts the edits; `sent` and `confirmed` say up to which one.
  let sent = 0;
  let confirmed = 0;
  let isKept = true;
  let leavesWhenSaved = false;

  function keep() {
    try {
      const entries = [...new FormData(form)].filter(([name]) => name !== "csrfmiddlewaretoken");
      localStorage.setItem(key, JSON.stringify(entries));
      isKept = true;
    } catch {
      isKept = false; // Storage is off or full.
    }
  }

  function forget() {
    confirmed = typed;
    try {
      localStorage.removeItem(key);
    } catch {
      // Then nothing was kept.
    }
  }

  function kept() {
    try {
      const entries = JSON.parse(localStorage.getItem(key));
      return entries && new URLSearchParams(entries);
    } catch {
      return null;
    }
  }

  // The version and the editor's mark come back too, so that the site can tell if someone else has saved since.
  function restore(copy) {
    for (const field of form.querySelectorAll("input, select, textarea")) {
      if (field.name === "csrfmiddlewaretoken" || isEdited(field)) continue;
      const isTick = field.type === "checkbox";
      if (isTick) field.checked = copy.getAll(field.name).includes(field.value);
      else if (copy.has(field.name)) field.value = copy.get(field.name);
      if (isTick ? field.checked : field.value) field.closest("details")?.setAttribute("open", "");
    }
  }

  function show(state) {
    form.dataset.state = state;
  }

  function save() {
    window.htmx.trigger(form, "save");
  }

  function fail(state) {
    leavesWhenSaved = false;
    show(state === "offline" && !isKept ? "unkept" : state);
  }

  const isCutOff = () => ["offline", "unkept"].includes(form.dataset.state);

  form.addEventListener("input", () => {
    typed += 1;
    keep();
    document.querySelector("[data-until-typing]")?.remove();
    if (["", "saved"].includes(form.dataset.state)) show("waiting");
  });
  form.addEventListener("htmx:configRequest", () => {
    sent = typed;
  });
  // Anything but our own answer, such as a login page or a harbour's Wi-Fi portal, is neither shown nor believed.
  document.addEventListener("htmx:beforeSwap", (event) => {
    if (!event.detail.xhr.getResponseHeader("Draft-State")) event.detail.shouldSwap = false;
  });
  form.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
    const state = xhr.getResponseHeader("Draft-State");
    if (!state) return fail(xhr.status === 0 || xhr.status >= 500 ? "offline" : "rejected");
    if (state !== "saved") return fail(state);
    if (sent < typed) {
      keep();
      return show("waiting");
    }
    forget();
    show("saved");
    if (leavesWhenSaved) form.submit();
  });
  // Leaving waits for the save, so that pressing the button without a signal does not end on the browser's error page.
  form.addEventListener("submit", (event) => {
    if (event.submitter?.name === "overwrite") form.elements.version.value = event.submitter.value;
    event.preventDefault();
    leavesWhenSaved = true;
    keep();
    save();
  });
  form.addEventListener("click", (event) => {
    if (event.target.closest("[data-drop-draft]")) forget();
  });
  window.addEventListener("online", () => isCutOff() && save());
  setInterval(() => isCutOff() && save(), RETRY_MILLISECONDS);
  window.addEventListener("beforeunload", (event) => {
    if (confirmed < typed && !isKept) event.preventDefault();
  });
  const copy = kept();
  if (copy) restore(copy);
  if (copy || [...form.elements].some(isEdited)) {
    typed += 1;
    keep();
    window.addEventListener("load", save); // By then htmx listens.
  }
})();
