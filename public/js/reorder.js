// Moves and removes books in place: by button, which serves the keyboard, and by dragging with a mouse or a finger.
/* global t */
(() => {
  const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
  const rows = /** @type {HTMLElement} */ (document.getElementById("rows"));
  const announcer = /** @type {HTMLElement} */ (document.getElementById("announcer"));

  /** @param {Element} row */
  const nameOf = (row) => row.querySelector(".name")?.textContent ?? "";

  /** @param {Element} row */
  function moved(row) {
    announcer.textContent = t("script.moved", { Title: nameOf(row), Number: [...rows.children].indexOf(row) + 1, Total: rows.children.length });
    form.dispatchEvent(new Event("change"));
  }

  /**
   * The neighbour moves and the row stays put in the document, so it keeps the focus and the pointer.
   * @param {Element} row
   * @param {boolean} up
   */
  function step(row, up) {
    if (up && row.previousElementSibling) row.after(row.previousElementSibling);
    if (!up && row.nextElementSibling) row.before(row.nextElementSibling);
  }

  /**
   * Removes a row and offers a button to undo that, so that a mistaken click loses no note.
   * @param {Element} row
   */
  function remove(row) {
    const next = row.nextElementSibling;
    const undo = Object.assign(document.createElement("button"), { type: "button", textContent: t("script.put_back", { Title: nameOf(row) }) });
    undo.addEventListener("click", () => {
      if (!rows.querySelector(`[data-isbn="${row.getAttribute("data-isbn")}"]`)) {
        rows.insertBefore(row, next?.isConnected ? next : null);
        row.querySelector("textarea")?.focus();
        moved(row);
      }
      undo.remove();
    });
    rows.after(undo);
    row.remove();
    (next?.querySelector("a") ?? undo).focus();
    announcer.textContent = t("script.removed", { Title: nameOf(row) });
    form.dispatchEvent(new Event("change"));
  }

  rows.addEventListener("click", (event) => {
    const button = /** @type {Element} */ (event.target).closest("button");
    const row = button?.closest("li");
    if (!button || !row) return;
    event.preventDefault();
    if (button.value.startsWith("remove")) {
      remove(row);
    } else {
      step(row, button.value.startsWith("up"));
      row.scrollIntoView({ block: "nearest" });
      moved(row);
    }
  });

  rows.addEventListener("pointerdown", (start) => {
    const grip = /** @type {HTMLElement} */ (start.target);
    const row = grip.closest("li");
    if (!grip.matches(".grip") || !row) return;
    start.preventDefault();
    grip.setPointerCapture(start.pointerId);
    row.classList.add("dragged");
    let y = start.clientY;

    /** @param {Element} other */
    const middle = (other) => other.getBoundingClientRect().top + other.clientHeight / 2;
    const follow = () => {
      while (row.previousElementSibling && y < middle(row.previousElementSibling)) step(row, true);
      while (row.nextElementSibling && y > middle(row.nextElementSibling)) step(row, false);
    };
    const scrolling = setInterval(() => {
      if (y < 110 || y > innerHeight - 60) scrollBy(0, y < 110 ? -14 : 14);
      follow();
    }, 20);
    grip.onpointermove = (event) => {
      y = event.clientY;
      follow();
    };
    grip.onlostpointercapture = () => {
      clearInterval(scrolling);
      grip.onpointermove = null;
      row.classList.remove("dragged");
      moved(row);
    };
  });

  const showGrips = () => rows.querySelectorAll(".grip").forEach((grip) => grip.removeAttribute("hidden"));
  form.addEventListener("change", showGrips);
  showGrips();
})();
