// Enter after the sail number moves on to the time, as on a paper sheet. This is loaded before the page shows, since
// a fast typist does not wait for it.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("[data-desk] [name=boat]")) return;
  event.preventDefault();
  event.target.form.elements.result.select();
  event.target.form.elements.result.focus();
});
