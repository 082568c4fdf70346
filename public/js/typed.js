// Keeps what was typed into a form with data-keep, across Back and across the sending of another form of its page.
// The browser must not do so itself: it would put the old text beside new "was" fields, and a colleague's change would go unnoticed.
(() => {
  /** @typedef {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} Field */
  /** @typedef {{id: string, value: string | boolean, was: string | undefined}} Typed */

  const selector = "form[data-keep] :is(input, textarea, select)[id]:not([type=password], [type=file])";
  const fields = [.../** @type {NodeListOf<Field>} */ (document.querySelectorAll(selector))];
  if (!fields.length) return;
  // A reservation's page has the address of any of its lines, so a page is known by its first form.
  const key = `shelftalker.typed.${fields[0].form?.getAttribute("action")}`;

  /** @param {Field} field @returns {field is HTMLInputElement} */
  const isTick = (field) => ["checkbox", "radio"].includes(field.type);
  /** @param {Field} field */
  const valueOf = (field) => (isTick(field) ? field.checked : field.value);
  /** @param {Field} field @returns {HTMLInputElement | null | undefined} */
  const wasOf = (field) => field.form?.querySelector(`[name="was_${field.name}"], [name=was]`);
  const loaded = new Map(fields.map((field) => [field, valueOf(field)]));

  /** @type {HTMLFormElement | undefined} */
  let sent;
  addEventListener("submit", (event) => (sent = /** @type {HTMLFormElement} */ (event.target)));
  addEventListener("pagehide", () => {
    const typed = fields
      .filter((field) => field.form !== sent && valueOf(field) !== loaded.get(field))
      .map((field) => ({ id: field.id, value: valueOf(field), was: wasOf(field)?.value }));
    sessionStorage.setItem(key, JSON.stringify({ typed, bySending: Boolean(sent) }));
    sent = undefined;
  });

  /** @param {Typed} typed */
  function restore({ id, value, was }) {
    const field = fields.find((other) => other.id === id);
    if (!field?.form) return;
    if (isTick(field)) field.checked = value === true;
    else field.value = String(value);
    const hidden = wasOf(field);
    if (hidden && was !== undefined) hidden.value = was;
    field.closest("details")?.setAttribute("open", "");
    field.after(Object.assign(document.createElement("p"), { className: "problem unsaved", textContent: field.form.dataset.keep }));
  }

  /** @type {{typed: Typed[], bySending: boolean} | null} */
  const kept = JSON.parse(sessionStorage.getItem(key) ?? "null");
  const cameBack = /** @type {PerformanceNavigationTiming | undefined} */ (performance.getEntriesByType("navigation")[0])?.type === "back_forward";
  if (kept && (cameBack || kept.bySending)) kept.typed.forEach(restore);
})();
