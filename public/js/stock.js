// The forms that upload a till's file and preview it.
(() => {
  // Counts are as old as their file, and a browser does not send its date by itself.
  const file = /** @type {HTMLInputElement | null} */ (document.querySelector("input.drop"));
  file?.form?.addEventListener("submit", (event) => {
    const modified = file.files?.[0]?.lastModified;
    const form = /** @type {HTMLFormElement} */ (event.currentTarget);
    if (modified) form.action = `/admin/stock?modified=${Math.floor(modified / 1000)}`;
  });

  // This tick changes all the figures, so the preview follows it at once.
  const partial = /** @type {HTMLInputElement | null} */ (document.querySelector("#preview [name=partial]"));
  const update = /** @type {HTMLButtonElement | null} */ (document.querySelector("#preview [value=preview]"));
  partial?.addEventListener("change", () => partial.form?.requestSubmit(update));
})();
