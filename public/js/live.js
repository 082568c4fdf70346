// Updates price and stock in place. A page loads this if it started or joined a refresh, or if the shop has a feed of changes.
(() => {
  const announcer = /** @type {HTMLElement} */ (document.getElementById("announcer"));
  const follows = "follow" in announcer.dataset;
  const booksAtOnce = follows ? 200 : 50;
  const giveUpAt = Date.now() + 30_000;

  /** @type {Map<string, HTMLElement>} */
  const offers = new Map();
  for (const offer of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-seen]"))) {
    offers.set(String(offer.dataset.isbn), offer);
  }

  /**
   * @param {HTMLElement} offer
   * @param {{html: string, action: string, unavailable?: boolean, announcement: string, seen: string}} book
   */
  function update(offer, book) {
    const facts = /** @type {HTMLElement} */ (offer.querySelector(".offer-facts"));
    const before = facts.firstElementChild?.textContent;
    facts.innerHTML = book.html;
    offer.dataset.seen = book.seen;
    // The link itself stays, in case it has the keyboard's focus.
    offer.querySelector("[data-reserve] span")?.replaceChildren(book.action);
    offer.querySelector(":scope > .row")?.toggleAttribute("hidden", book.unavailable === true);
    if (facts.firstElementChild?.textContent !== before) {
      facts.classList.remove("changed");
      requestAnimationFrame(() => facts.classList.add("changed"));
      announcer.append(`${book.announcement} `);
    }
  }

  /**
   * Waits for news of some books, and shows it. The result is null if the server did not answer.
   * @param {[string, HTMLElement][]} asked
   * @param {AbortSignal} [signal]
   * @returns {Promise<{pending: string[], follow: boolean, again: boolean} | null>}
   */
  async function ask(asked, signal) {
    const books = asked.map(([isbn, offer]) => `${isbn}.${offer.dataset.seen}`).join(",");
    const reply = await fetch(`/live?books=${books}${follows ? "&follow" : ""}`, { signal })
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null);
    if (!reply) return null;
    const landed = asked.filter(([isbn]) => reply.landed[isbn]);
    for (const [isbn, offer] of landed) update(offer, reply.landed[isbn]);
    return { pending: reply.pending, follow: reply.follow, again: landed.length + reply.pending.length > 0 };
  }

  async function awaitRefreshes() {
    while (offers.size > 0 && Date.now() < giveUpAt) {
      const asked = [...offers].slice(0, booksAtOnce);
      const reply = await ask(asked);
      if (!reply) return;
      for (const [isbn] of asked) {
        if (!reply.pending.includes(isbn)) offers.delete(isbn);
      }
    }
  }

  /**
   * Follows some books for as long as the page is open. A hidden page holds no connection, and catches up when it is shown.
   * @param {[string, HTMLElement][]} asked
   */
  async function follow(asked) {
    for (let failures = 0; ; ) {
      if (document.hidden) await new Promise((shown) => document.addEventListener("visibilitychange", shown, { once: true }));
      const hidden = new AbortController();
      document.addEventListener("visibilitychange", () => hidden.abort(), { signal: hidden.signal });
      const reply = await ask(asked, hidden.signal);
      if (reply && !(reply.follow && reply.again)) return;
      failures = reply || hidden.signal.aborted ? 0 : failures + 1;
      hidden.abort();
      // The waits are uneven, so that all pages do not return to a restarted server at once.
      const wait = failures === 0 ? 100 : Math.min(60_000, 1000 * 2 ** failures) * (0.5 + Math.random() / 2);
      await new Promise((resume) => setTimeout(resume, wait));
    }
  }

  if (!follows) awaitRefreshes();
  for (let from = 0; follows && from < offers.size; from += booksAtOnce) {
    follow([...offers].slice(from, from + booksAtOnce));
  }
})();
