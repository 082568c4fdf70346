// The form for a copy or an item, on a phone or with a scanner.
(() => {
  // A phone's camera gives one photograph at a time, and a second would replace the first. So each gets a field of its own.
  const first = /** @type {HTMLInputElement} */ (document.getElementById("photos"));
  first.parentElement?.addEventListener("change", () => {
    const fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("input[name=photos]"))];
    const chosen = fields.reduce((sum, field) => sum + (field.files?.length ?? 0), 0);
    if (fields.some((field) => !field.files?.length) || chosen >= Number(first.dataset.limit)) return;
    const next = Object.assign(document.createElement("input"), { type: "file", name: first.name, accept: first.accept, multiple: true });
    next.ariaLabel = first.labels?.[0].textContent ?? "";
    fields.at(-1)?.after(next);
  });

  // A scanner ends with Enter, which would send the form before the rest is filled in.
  /** @type {HTMLInputElement | null} */ (document.querySelector("[data-scan]"))?.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    document.getElementById("condition")?.focus();
  });
})();
