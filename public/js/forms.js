// Guards the admin's forms against a double click and against the Back button.
(() => {
  /** @type {{button: HTMLElement | null, at: number} | undefined} */
  let last;

  // A browser shows the answer to the second click, which may be a refusal because the first did the work.
  addEventListener("submit", (event) => {
    if (event.defaultPrevented) return;
    if (last?.button === event.submitter && event.timeStamp - last.at < 1500) event.preventDefault();
    else last = { button: event.submitter, at: event.timeStamp };
  });

  // A form with was_ fields saves only what differs from them. Brought back after it was sent, it would take a change back for no change.
  addEventListener("pageshow", (event) => {
    const form = /** @type {HTMLButtonElement | null | undefined} */ (last?.button)?.form;
    if (event.persisted && form?.querySelector("[name^=was_]")) location.replace(form.action);
    last = undefined;
  });
})();
