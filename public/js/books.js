// Adds books without leaving the page, so that typing and scanning never have to wait.
/* global t */
(() => {
  const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
  const rows = /** @type {HTMLElement} */ (document.getElementById("rows"));
  const report = /** @type {HTMLElement} */ (document.getElementById("report"));
  const announcer = /** @type {HTMLElement} */ (document.getElementById("announcer"));
  const missedLine = /** @type {HTMLElement} */ (document.getElementById("missed"));
  const [find, paste, list, picture] = ["find", "paste", "list", "picture"].map(
    (id) => /** @type {HTMLInputElement} */ (document.getElementById(id)),
  );

  /** Requests are sent one after another, so that scanned books keep their order. */
  let queue = Promise.resolve();
  let waiting = 0;

  /** Mistyped numbers whose errors have gone, and which have not been corrected. @type {string[]} */
  let missed = [];

  /**
   * @param {string} address
   * @param {RequestInit} [options]
   * @returns {Promise<Document>}
   */
  async function fetchPage(address, options) {
    const reply = await fetch(address, { ...options, redirect: "error" });
    if (!reply.ok) throw new Error(`status ${reply.status}`);
    return new DOMParser().parseFromString(await reply.text(), "text/html");
  }

  /**
   * @param {Record<string, string | File>} fields
   * @returns {Promise<Document | null>}
   */
  async function send(fields) {
    const body = new FormData();
    for (const row of rows.children) body.append("isbn", String(row.getAttribute("data-isbn")));
    for (const [name, value] of Object.entries(fields)) body.append(name, value);
    const page = await fetchPage("/admin/posts/books", { method: "POST", body }).catch(() => null);
    if (page) {
      rows.append(...page.querySelectorAll("#rows > li"));
    } else {
      clearScanErrors();
      report.replaceChildren(Object.assign(document.createElement("p"), { className: "notice bad", textContent: t("script.offline") }));
    }
    return page;
  }

  /** @param {() => Promise<void>} work */
  function enqueue(work) {
    waiting++;
    queue = queue.then(work).finally(() => {
      waiting--;
      form.dispatchEvent(new Event("change"));
    });
  }

  /**
   * Whether a number is an ISBN with one typing mistake: a wrong, missing or extra digit, or two swapped.
   * @param {string} typed
   * @param {string} isbn
   */
  function isTypoOf(typed, isbn) {
    let [left, right] = [typed.replace(/[^\dX]/gi, ""), isbn];
    // An ISBN-10 has no prefix, and another check digit.
    if (!/^97[89]/.test(left) && left.length < 12) [left, right] = [left.slice(0, -1), right.slice(3, -1)];
    while (left && left[0] === right[0]) [left, right] = [left.slice(1), right.slice(1)];
    while (left && left.at(-1) === right.at(-1)) [left, right] = [left.slice(0, -1), right.slice(0, -1)];
    return (left.length <= 1 && right.length <= 1) || (left.length === 2 && left[1] + left[0] === right);
  }

  /** Takes away the last scan's error. Its number stays in sight, since somebody scanning a pile is not watching the screen. */
  function clearScanErrors() {
    for (const item of report.querySelectorAll("[data-scan] [data-typed]")) missed.push(String(item.getAttribute("data-typed")));
    for (const notice of report.querySelectorAll("[data-scan]")) notice.remove();
    showMissed();
  }

  function clearSaveError() {
    const item = document.querySelector('[role=alert] li:has(a[href="#books"])');
    if (item?.parentElement?.childElementCount === 1) item.closest("[role=alert]")?.remove();
    else item?.remove();
  }

  function showMissed() {
    const added = [...rows.children].map((row) => String(row.getAttribute("data-isbn")));
    missed = [...new Set(missed)].filter((typed) => !added.some((isbn) => isTypoOf(typed, isbn)));
    missedLine.textContent = t("script.not_added", { Numbers: missed.join(", ") });
    missedLine.hidden = missed.length === 0;
  }

  /**
   * Warnings about a list, such as which column it publishes, stay in view through later scans.
   * @param {Document} page
   */
  function showReport(page) {
    clearScanErrors();
    const earlier = page.querySelector("[data-added]") ? report.querySelectorAll(".notice:not(.bad)") : [];
    report.replaceChildren(...earlier, ...page.querySelectorAll("#report > *"));
    if (document.activeElement === find) find.scrollIntoView({ block: "nearest" });
  }

  /**
   * Nine digits, or nine characters in a row from any number row: punctuation and accented letters.
   * This decides only whether the request is queued. The server decides what the text is.
   * @param {string} typed
   */
  function mayBeScan(typed) {
    return typed.replace(/\P{Nd}/gu, "").length >= 9 || /(?:[^\p{L}\s]|[À-ž]){9}/u.test(typed);
  }

  /** @param {string} digits */
  async function scan(digits) {
    const page = await send({ find: digits });
    if (page) {
      // A refused save also lists this box's error at the top of the page.
      if (page.querySelector("[data-added]") && report.querySelector("[data-scan]")) clearSaveError();
      return showReport(page);
    }
    // The request failed. Keep the number in the paste box, since the next scan may already be in its own.
    paste.value = `${paste.value}\n${digits}`.trim();
    document.getElementById("lists")?.setAttribute("open", "");
  }

  /** @param {string} words */
  async function search(words) {
    const searching = Object.assign(document.createElement("p"), { className: "small", textContent: t("script.searching", { Query: words }) });
    clearScanErrors();
    report.replaceChildren(searching);
    const page = await send({ find: words });
    if (page && searching.isConnected) showReport(page);
  }

  async function addLists() {
    const pasted = paste.value;
    const page = await send({ paste: pasted, list: list.files?.[0] ?? "" });
    if (!page) return;
    if (page.querySelector("[data-taken]") && paste.value === pasted) paste.value = "";
    list.value = "";
    clearScanErrors();
    report.replaceChildren();
    showReport(page);
  }

  /** @param {HTMLButtonElement} button */
  async function pick(button) {
    if (!(await send({ action: button.value }))) return;
    const result = button.closest("li");
    announcer.textContent = t("script.added", { Title: result?.querySelector(".name")?.textContent ?? "" });
    result?.remove();
    showMissed();
    find.focus({ preventScroll: true });
  }

  form.addEventListener("submit", (event) => {
    const button = /** @type {HTMLButtonElement | null} */ (event.submitter);
    const typed = find.value.trim();
    // A browser sends a date that is half typed as no date at all.
    const halfTyped = [...form.querySelectorAll("input")].find((input) => input.validity.badInput);
    if (button?.value.startsWith("pick ")) {
      enqueue(() => pick(button));
    } else if (button?.hasAttribute("data-list")) {
      enqueue(addLists);
    } else if (button?.value === "find") {
      find.value = "";
      // A search skips the queue: the supplier may be slow, and must hold up neither a scan nor a save.
      if (mayBeScan(typed)) enqueue(() => scan(typed));
      else if (typed) search(typed);
    } else if (halfTyped) {
      halfTyped.reportValidity();
    } else if (waiting > 0) {
      queue.then(() => setTimeout(() => form.requestSubmit(button)));
    } else {
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
  });

  // A file too large for the server would get the whole form refused.
  for (const input of [list, picture]) {
    input.addEventListener("change", () => {
      if ((input.files?.[0]?.size ?? 0) > 40e6) {
        input.value = "";
        alert(t("script.too_large"));
      }
    });
  }

  /** Polls for the details of books that were added before the supplier answered. It never touches a note. */
  async function fillIn() {
    const unfilled = [...rows.querySelectorAll("li:has([data-filling])")].slice(0, 100);
    if (unfilled.length > 0 && !document.hidden) {
      const query = new URLSearchParams(unfilled.map((row) => ["isbn", String(row.getAttribute("data-isbn"))]));
      const page = await fetchPage(`/admin/posts/books?${query}`).catch(() => null);
      for (const fresh of page?.querySelectorAll("#rows > li:not(:has([data-filling]))") ?? []) {
        const row = rows.querySelector(`[data-isbn="${fresh.getAttribute("data-isbn")}"]`);
        for (const part of [".about", "label"]) row?.querySelector(part)?.replaceWith(fresh.querySelector(part) ?? "");
        fresh.querySelectorAll("button").forEach((button, i) => {
          row?.querySelectorAll("button")[i].setAttribute("aria-label", String(button.ariaLabel));
        });
      }
    }
    setTimeout(fillIn, 600);
  }
  fillIn();
})();
