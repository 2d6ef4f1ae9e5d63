// Enter after the sail number moves on to the time, as on a paper sheet.
document.querySelector("[data-desk] [name=boat]").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  event.target.form.elements.result.select();
  event.target.form.elements.result.focus();
});
