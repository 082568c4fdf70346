// Updates price and stock in place. Only a page that started or joined a refresh loads this.
(async () => {
  const booksAtOnce = 50;
  const giveUpAt = Date.now() + 30_000;
  const announcer = /** @type {HTMLElement} */ (document.getElementById("announcer"));

  /** @type {Map<string, HTMLElement>} */
  const waiting = new Map();
  for (const offer of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-seen]"))) {
    waiting.set(String(offer.dataset.isbn), offer);
  }

  /**
   * @param {HTMLElement} offer
   * @param {{html: string, action: string, announcement: string}} book
   */
  function update(offer, book) {
    const facts = /** @type {HTMLElement} */ (offer.querySelector(".offer-facts"));
    const before = facts.firstElementChild?.textContent;
    facts.innerHTML = book.html;
    // The link itself stays, in case it has the keyboard's focus.
    offer.querySelector("[data-reserve] span")?.replaceChildren(book.action);
    if (facts.firstElementChild?.textContent !== before) {
      facts.classList.add("changed");
      announcer.append(`${book.announcement} `);
    }
  }

  while (waiting.size > 0 && Date.now() < giveUpAt) {
    const asked = [...waiting].slice(0, booksAtOnce);
    const books = asked.map(([isbn, offer]) => `${isbn}.${offer.dataset.seen}`).join(",");
    const reply = await fetch(`/live?books=${books}`).catch(() => null);
    if (!reply?.ok) return;
    const { landed, pending } = await reply.json();
    for (const [isbn, offer] of asked) {
      if (landed[isbn]) update(offer, landed[isbn]);
      if (!pending.includes(isbn)) waiting.delete(isbn);
    }
  }
})();
