// Gives each note the largest type in which it fits, as measured with the browser's own fonts. The server can only estimate that.
(() => {
  const points = [18, 16, 14, 12, 11, 10, 9, 8];
  const warning = /** @type {HTMLElement} */ (document.getElementById("too-long"));

  /**
   * Cuts a note short. What is left keeps its italics and bold.
   * @param {HTMLElement} note
   * @param {number} length
   */
  function cut(note, length) {
    const texts = document.createTreeWalker(note, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const text = /** @type {Text} */ (texts.currentNode);
      text.data = text.data.slice(0, length);
      length -= text.length;
    }
    note.append("…");
  }

  for (const card of document.querySelectorAll(".shelf-card")) {
    const [text, title, note] = [".text", "h2", ".note"].map((part) => /** @type {HTMLElement} */ (card.querySelector(part)));
    const overflows = () => text.scrollHeight > text.clientHeight;
    const whole = card.querySelector("template");
    if (whole) note.replaceChildren(whole.content);

    const titlePoints = parseFloat(getComputedStyle(title).fontSize) * 0.75;
    const fits = points.some((size) => {
      note.dataset.points = String(size);
      return size < titlePoints && !overflows();
    });
    const letters = [...String(note.textContent)].slice(0, 2500); // more than any card holds
    while (overflows() && letters.splice(-10).length > 0) cut(note, letters.join("").replace(/\s+\S{0,20}$/, "").length);
    card.classList.toggle("shortened", !fits);
    warning.querySelector(`[data-for="${card.getAttribute("data-isbn")}"]`)?.toggleAttribute("hidden", fits);
  }
  warning.hidden = !document.querySelector(".shortened");

  // The sheets show the choices that were last sent, so a new choice must be sent before printing.
  const form = /** @type {HTMLFormElement} */ (document.getElementById("bulk"));
  form.addEventListener("change", () => {
    form.querySelector("[data-print]")?.setAttribute("hidden", "");
    form.querySelector("button")?.classList.add("primary");
  });
})();
