// Keeps unsaved work in the browser, so that it survives a closed tab, and offers it back.
/* global t */
(() => {
  const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
  const offer = /** @type {HTMLElement} */ (document.getElementById("unsaved"));
  const dirty = /** @type {HTMLElement} */ (document.getElementById("dirty"));
  const asSaved = document.getElementById("as-saved");
  const prefix = "shelftalker.unsaved.";

  /** @typedef {{fields: string[][], at: number, sent: boolean}} Work */

  /** @returns {string[][]} */
  function fields() {
    const data = new FormData(form);
    // Work that is brought back after a conflict has to meet that conflict again.
    if (form.dataset.began) data.set("version", form.dataset.began);
    // A chosen file cannot be kept, so the server is told to ask for it again.
    const picture = data.get("picture");
    if (picture instanceof File && picture.name) data.set("lost_picture", "1");
    return [...data].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : []));
  }
  /** @param {string[][]} all @param {string} name */
  const field = (all, name) => all.find(([key]) => key === name)?.[1];
  /** @param {string[][]} all */
  const content = (all) => JSON.stringify(all.filter(([name]) => !["token", "version", "find"].includes(name)));
  /** @param {string} key @returns {Work | null} */
  const read = (key) => JSON.parse(localStorage.getItem(key) ?? "null");

  const loaded = fields();
  const cameBack = form.hasAttribute("data-unsaved");
  const lastKey = sessionStorage.getItem(prefix) ?? "";
  if (location.search.includes("done=saved") && read(lastKey)?.sent) localStorage.removeItem(lastKey);
  // The answer to a form gets the editor's own address, so that Back to it is a page and not the browser's error.
  const address = new URL(location.pathname === "/admin/posts" ? form.dataset.address + location.hash : location.href, location.href);
  address.searchParams.delete("done"); // so that a reload does not count as another save
  if (address.href !== location.href) history.replaceState(null, "", address);

  // Each opening of the editor has its own key, so that two tabs never overwrite each other's work.
  const continues = cameBack && field(read(lastKey)?.fields ?? [], "token") === field(loaded, "token");
  const key = continues ? lastKey : `${prefix}${Date.now()}.${Math.random()}`;
  sessionStorage.setItem(prefix, key);

  /** @param {boolean} sent */
  function keep(sent) {
    dirty.hidden = !cameBack && content(fields()) === content(loaded);
    if (asSaved) asSaved.hidden = dirty.hidden;
    if (dirty.hidden) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify({ fields: fields(), at: Date.now(), sent }));
  }
  form.addEventListener("input", () => keep(false));
  form.addEventListener("change", () => keep(false));
  form.addEventListener("submit", () => keep(true));
  keep(false);

  /** @param {Work} work */
  function belongsHere(work) {
    const bothNew = field(work.fields, "version") === "0" && field(loaded, "version") === "0" && (field(work.fields, "kind") ?? "") === field(loaded, "kind");
    return (bothNew || field(work.fields, "token") === field(loaded, "token")) && content(work.fields) !== content(loaded);
  }

  /**
   * Posts the stored fields, and the server shows the editor with them. They include the post's version, so a conflict is still detected.
   * @param {string} keptKey
   * @param {Work} work
   */
  function restore(keptKey, work) {
    const carrier = Object.assign(document.createElement("form"), { method: "post", action: "/admin/posts" });
    for (const [name, value] of work.fields) carrier.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    sessionStorage.setItem(prefix, keptKey);
    document.body.appendChild(carrier).submit();
  }

  function offerNewest() {
    const keptKey = Object.keys(localStorage)
      .filter((other) => other.startsWith(prefix) && other !== key && belongsHere(/** @type {Work} */ (read(other))))
      .sort()
      .pop();
    const work = read(keptKey ?? "");
    offer.hidden = !work;
    if (!keptKey || !work) return;
    const when = new Date(work.at).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
    offer.querySelector("span")?.replaceChildren(t("script.unsaved", { Title: field(work.fields, "title") || t("script.untitled"), When: when }));
    /** @type {HTMLElement} */ (offer.querySelector("[data-restore]")).onclick = () => restore(keptKey, work);
    /** @type {HTMLElement} */ (offer.querySelector("[data-discard]")).onclick = () => {
      localStorage.removeItem(keptKey);
      offerNewest();
    };
  }
  offerNewest();
})();
