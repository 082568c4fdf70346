// The desk's "Print" and "Tick all", which desk.css hides without JavaScript, and the keyboard's place in its list.
(() => {
  // A move loads the page again. The focus then goes to the checkbox of the row in the same place, where a second Enter does nothing.
  const rows = [...document.querySelectorAll(".desk > li")];
  const place = sessionStorage.getItem("desk-row");
  sessionStorage.removeItem("desk-row");
  if (place && !document.querySelector("[autofocus]")) {
    document.querySelector(".moved")?.classList.add("pinned"); // it may say whom to ring
    (rows[Number(place)] ?? rows.at(-1))?.querySelector("input")?.focus();
  }
  rows.forEach((row, i) => {
    row.addEventListener("submit", () => row.querySelector(":focus-visible") && sessionStorage.setItem("desk-row", String(i)));
  });

  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-print]"))) {
    button.addEventListener("click", () => window.print());
  }

  const all = /** @type {HTMLInputElement | null} */ (document.querySelector("[data-tick-all]"));
  if (!all) return;
  const boxes = [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("input[form=bulk]:enabled"))];
  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
  });
  for (const box of boxes) {
    box.addEventListener("change", () => {
      all.checked = boxes.every((each) => each.checked);
    });
  }
})();
