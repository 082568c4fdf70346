// Keeps the basket's form from ordering with a total that is out of date.
(() => {
  const update = /** @type {HTMLButtonElement} */ (document.querySelector("button[name=update]"));
  const form = /** @type {HTMLFormElement} */ (update.form);

  // Enter in any field clicks the form's hidden first button, which sends the order. In a number of copies it is to update the basket instead.
  form.querySelector("button")?.addEventListener("click", (event) => {
    if (!document.activeElement?.matches("[type=number]")) return;
    event.preventDefault();
    update.click();
  });

  // At a checkout, the totals are for the numbers that the page came with.
  const numbers = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll(".checkout [type=number]"))];
  form.addEventListener("submit", (event) => {
    const ordering = !(/** @type {HTMLButtonElement | null} */ (event.submitter))?.name;
    if (!ordering || numbers.every((number) => number.value === number.defaultValue)) return;
    event.preventDefault();
    setTimeout(() => update.click()); // a form cannot be sent from inside its own submit event
  });
})();
