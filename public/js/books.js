// Adds books without leaving the page, so that typing and scanning never have to wait.
(() => {
  const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
  const rows = /** @type {HTMLElement} */ (document.getElementById("rows"));
  const report = /** @type {HTMLElement} */ (document.getElementById("report"));
  const [find, paste, list, picture] = ["find", "paste", "list", "picture"].map(
    (id) => /** @type {HTMLInputElement} */ (document.getElementById(id)),
  );

  /** Requests take turns, so that scanned books keep their order. */
  let turn = Promise.resolve();
  let waiting = 0;

  /**
   * @param {string} address
   * @param {RequestInit} [options]
   * @returns {Promise<Document>}
   */
  async function ask(address, options) {
    const reply = await fetch(address, { ...options, redirect: "error" });
    if (!reply.ok) throw new Error(`status ${reply.status}`);
    return new DOMParser().parseFromString(await reply.text(), "text/html");
  }

  /**
   * @param {Record<string, string | File>} fields
   * @param {(page: Document) => void} then
   */
  function send(fields, then) {
    waiting++;
    turn = turn.then(async () => {
      const body = new FormData();
      for (const row of rows.children) body.append("isbn", String(row.getAttribute("data-isbn")));
      for (const [name, value] of Object.entries(fields)) body.append(name, value);
      try {
        const page = await ask("/admin/posts/books", { method: "POST", body });
        rows.append(...page.querySelectorAll("#rows > li"));
        then(page);
        form.dispatchEvent(new Event("change"));
      } catch {
        if (typeof fields.find === "string") find.value = `${fields.find} ${find.value}`.trim();
        report.innerHTML = `<p class="notice bad">That did not work. You may be offline, or signed out: saving the post will sort it out, and keeps your words.</p>`;
      }
      waiting--;
    });
  }

  /**
   * A complaint about one scan must outlive the scans that follow it.
   * @param {Document} page
   */
  function showReport(page) {
    const earlier = page.querySelector("[data-added]") ? report.querySelectorAll(".notice:not(.bad)") : [];
    report.replaceChildren(...earlier, ...page.querySelectorAll("#report > *"));
  }

  form.addEventListener("submit", (event) => {
    const button = /** @type {HTMLButtonElement | null} */ (event.submitter);
    if (button?.value.startsWith("pick ")) {
      send({ action: button.value }, () => {
        button.closest("li")?.remove();
        find.focus({ preventScroll: true });
      });
    } else if (button?.hasAttribute("data-list")) {
      send({ paste: paste.value, list: list.files?.[0] ?? "" }, (page) => {
        report.replaceChildren();
        showReport(page);
        if (page.querySelector("[data-added]")) paste.value = "";
        list.value = "";
      });
    } else if (button?.value === "find") {
      if (find.value.trim()) {
        send({ find: find.value }, (page) => {
          showReport(page);
          if (document.activeElement === find) find.scrollIntoView({ block: "nearest" });
        });
      }
      find.value = "";
    } else if (waiting > 0) {
      // A save waits for the books that are on their way.
      turn.then(() => setTimeout(() => form.requestSubmit(button)));
    } else {
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
  });

  // A file too large for the server would take the rest of the form down with it.
  for (const input of [list, picture]) {
    input.addEventListener("change", () => {
      if ((input.files?.[0]?.size ?? 0) > 40e6) {
        input.value = "";
        alert("That file is far too large. Choose a smaller one.");
      }
    });
  }

  /** Only what is known of a book is replaced, never the note being typed. */
  async function fillIn() {
    const unfilled = [...rows.querySelectorAll("li:has([data-filling])")].slice(0, 100);
    if (unfilled.length > 0 && !document.hidden) {
      const query = new URLSearchParams(unfilled.map((row) => ["isbn", String(row.getAttribute("data-isbn"))]));
      const page = await ask(`/admin/posts/books?${query}`).catch(() => null);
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
