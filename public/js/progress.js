// Keeps the progress of an import up to date, and reloads the page when the import has ended.
(async () => {
  const selector = "[data-progress]";
  for (let shown = document.querySelector(selector); shown; ) {
    await new Promise((resolve) => setTimeout(resolve, 700));
    const html = await fetch(location.href).then((reply) => (reply.ok ? reply.text() : null)).catch(() => null);
    if (html === null) continue; // the server may be restarting, and will then finish the import
    const latest = new DOMParser().parseFromString(html, "text/html").querySelector(selector);
    if (!latest) return location.reload();
    if (latest.innerHTML !== shown.innerHTML) shown.replaceChildren(...latest.childNodes);
  }
})();
