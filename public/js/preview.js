// Shows the text, and any note that has marks, as visitors will see them. The server draws them, so that the two cannot differ.
/* global t */
(() => {
  /** Each field's latest timer. A reply to an earlier one is dropped. @type {WeakMap<Element, number>} */
  const timers = new WeakMap();

  /**
   * @param {HTMLTextAreaElement} field
   * @param {number} timer
   */
  async function render(field, timer) {
    const isNote = field.id !== "intro";
    const frame = /** @type {HTMLElement} */ (isNote ? field.closest("li")?.querySelector(".rendered-note") : document.getElementById("rendered"));
    const typed = field.value;
    if (!typed.trim() || (isNote && !/[*[]/.test(typed))) {
      frame.hidden = true;
      return;
    }
    const body = new URLSearchParams({ [isNote ? "note" : "intro"]: typed });
    const reply = await fetch("/admin/posts/text", { method: "POST", body, redirect: "error" }).catch(() => null);
    const html = reply?.ok ? await reply.text() : null;
    if (timers.get(field) !== timer) return;
    const target = frame.querySelector(".prose") ?? frame;
    if (html === null) target.textContent = t("script.no_preview");
    else target.innerHTML = html;
    frame.hidden = isNote && target.textContent === typed.trim();
  }

  const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
  form.addEventListener("input", (event) => {
    const field = /** @type {HTMLTextAreaElement} */ (event.target);
    if (!field.matches("#intro, .book-row textarea")) return;
    clearTimeout(timers.get(field));
    const timer = setTimeout(() => render(field, timer), 250);
    timers.set(field, timer);
  });

  // A link in a preview must not take the writer away from the form.
  form.addEventListener("click", (event) => /** @type {Element} */ (event.target).closest("#rendered a, .rendered-note a")?.setAttribute("target", "_blank"));
})();
