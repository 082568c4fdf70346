// Puts a picture in the text, at the caret. The toolbar, a paste and a drop all lead to the same box, which asks for its description.
/* global t, typeInto */
(() => {
  const intro = /** @type {HTMLTextAreaElement} */ (document.getElementById("intro"));
  const box = /** @type {HTMLDetailsElement} */ (document.getElementById("pictures"));
  const [file, alt] = ["new_picture", "new_alt"].map((id) => /** @type {HTMLInputElement} */ (document.getElementById(id)));
  const insert = /** @type {HTMLButtonElement} */ (box.querySelector("button"));
  const problem = /** @type {HTMLElement} */ (box.querySelector("[role=alert]"));

  /** Pictures that came together with the one in the box, and wait their turn. @type {File[]} */
  let waiting = [];
  intro.setSelectionRange(intro.value.length, intro.value.length); // until the writer puts the caret elsewhere

  function askForDescription() {
    box.open = true;
    problem.textContent = "";
    alt.focus();
  }

  function takeNext() {
    const next = waiting.shift();
    if (!next) return;
    const transfer = new DataTransfer();
    transfer.items.add(next);
    file.files = transfer.files;
    askForDescription();
  }

  /**
   * @param {Event} event
   * @param {DataTransfer | null} transfer
   */
  function receive(event, transfer) {
    if (!transfer?.files.length) return;
    event.preventDefault();
    waiting = [...transfer.files];
    takeNext();
  }

  /** @returns {Promise<{markdown?: string, problem?: string}>} */
  async function upload() {
    const chosen = file.files?.[0];
    if (!chosen) return { problem: t("script.no_picture") };
    if (chosen.size > 40e6) return { problem: t("script.too_large") };
    const body = new FormData();
    body.append(file.name, chosen);
    body.append(alt.name, alt.value);
    return fetch("/admin/posts/pictures", { method: "POST", body, redirect: "error" })
      .then((reply) => reply.json())
      .catch(() => ({ problem: t("script.picture_failed") }));
  }

  async function add() {
    if (insert.ariaBusy) return;
    insert.ariaBusy = "true";
    insert.textContent = `${insert.textContent}…`;
    const result = await upload();
    insert.ariaBusy = null;
    insert.textContent = String(insert.textContent).slice(0, -1);
    problem.textContent = result.problem ?? "";
    if (!result.markdown) return;

    file.value = alt.value = "";
    box.open = false;
    const at = intro.selectionEnd;
    // A picture is a paragraph of its own.
    const before = at === 0 ? "" : "\n\n".slice(/\n*$/.exec(intro.value.slice(Math.max(0, at - 2), at))?.[0].length);
    const after = "\n\n".slice(/^\n*/.exec(intro.value.slice(at, at + 2))?.[0].length);
    typeInto(intro, at, at, before + result.markdown + after);
    takeNext();
  }

  document.querySelector("[data-tool=picture]")?.addEventListener("click", () => file.click());
  file.addEventListener("change", askForDescription);
  // Text that is copied from a document often comes with a picture of itself.
  intro.addEventListener("paste", (event) => event.clipboardData?.getData("text/plain") || receive(event, event.clipboardData));
  intro.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    intro.classList.add("dropping");
  });
  intro.addEventListener("dragleave", () => intro.classList.remove("dropping"));
  intro.addEventListener("drop", (event) => {
    intro.classList.remove("dropping");
    receive(event, event.dataTransfer);
  });
  // A picture that stayed in the closed box would be sent with the next save.
  box.addEventListener("toggle", () => {
    if (box.open) return;
    file.value = alt.value = problem.textContent = "";
    waiting = [];
  });
  box.querySelector("[data-cancel]")?.addEventListener("click", () => {
    box.open = false;
    intro.focus();
  });
  insert.type = "button";
  insert.addEventListener("click", add);
  alt.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    add();
  });
})();
