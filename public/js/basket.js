// Enter in any field clicks the form's hidden first button, which sends the order. In a number of copies it is to update the basket instead.
(() => {
  const update = /** @type {HTMLButtonElement} */ (document.querySelector("button[name=update]"));
  update.form?.querySelector("button")?.addEventListener("click", (event) => {
    if (!document.activeElement?.matches("[type=number]")) return;
    event.preventDefault();
    update.click();
  });
})();
