// Shows in the header how many books the basket has, and adds to it without leaving the page. See basket_add.templ.
(() => {
  const showCount = () => {
    const count = /(?:^|; )shelftalker_count=(\d+)/.exec(document.cookie)?.[1];
    document.querySelector("[data-basket]")?.replaceChildren(count ? ` (${count})` : "");
  };
  showCount();
  addEventListener("pageshow", showCount);
  addEventListener("focus", showCount); // another tab may have changed it

  // Each request starts from the cookie that the last one has set, so they go one at a time.
  let queue = Promise.resolve();
  /** @type {Set<HTMLFormElement>} */
  const busy = new Set();
  let hiding = 0;

  /** @param {HTMLFormElement} form */
  const add = async (form) => {
    const body = new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));
    const reply = await fetch(form.action, { method: "POST", body, redirect: "manual" }).catch(() => undefined);
    setTimeout(() => busy.delete(form), 400); // a double click adds one
    if (reply?.type !== "opaqueredirect") return form.submit(); // the page that comes back says what is wrong
    showCount();
    const note = document.querySelector(".added");
    note?.classList.add("shown");
    clearTimeout(hiding);
    hiding = setTimeout(() => note?.matches(":hover, :focus-within") || note?.classList.remove("shown"), 8000);
  };

  addEventListener("submit", (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    if (!form.id.startsWith("add-")) return;
    event.preventDefault();
    if (busy.has(form)) return;
    busy.add(form);
    queue = queue.then(() => add(form));
  });
})();
