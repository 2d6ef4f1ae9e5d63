// The second half of a double click is dropped here, so that the browser shows the answer to the first. That matters
// where the answer cannot be given twice: a login, or a secret that is shown once.
(() => {
  const QUIET_MILLISECONDS = 3000;
  let last = {};
  window.addEventListener("submit", (event) => {
    if (event.defaultPrevented || event.target.getAttribute("method") !== "post") return;
    const fields = new URLSearchParams(new FormData(event.target, event.submitter)).toString();
    const sent = { form: event.target, fields, at: Date.now() };
    if (sent.form === last.form && sent.fields === last.fields && sent.at - last.at < QUIET_MILLISECONDS) event.preventDefault();
    else last = sent;
  });
  window.addEventListener("pageshow", () => (last = {}));
})();
