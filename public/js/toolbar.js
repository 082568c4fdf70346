// The toolbar and its shortcuts. They only type Markdown.
/* global t, typeInto, selectedWords, lineStart, emphasise */
(() => {
  const intro = /** @type {HTMLTextAreaElement} */ (document.getElementById("intro"));
  const buttons = [.../** @type {NodeListOf<HTMLButtonElement>} */ (document.querySelectorAll("#toolbar button"))];

  /**
   * Selects the part of the link that is still to be typed. In a link that is there already, that is its address.
   * @param {HTMLTextAreaElement} field
   */
  function link(field) {
    const { value, selectionStart } = field;
    const existing = [...value.matchAll(/(\[[^[\]\n]*\]\()([^)\n]*)\)/g)].find((m) => m.index <= selectionStart && selectionStart < m.index + m[0].length);
    if (existing) {
      field.focus();
      return field.setSelectionRange(existing.index + existing[1].length, existing.index + existing[0].length - 1);
    }
    let [from, to] = selectedWords(field);
    from += (value[from - 1] ?? "\n") === "\n" ? (lineStart.exec(value.slice(from, to))?.[0].length ?? 0) : 0;
    const text = value.slice(from, to).split("\n")[0];
    to = from + text.length;
    if (/^[^\s@/]+@[^\s@/]+\.\w+$/.test(text)) return typeInto(field, from, to, `[${text}](mailto:${text})`);
    if (/^(?!www\.)[\p{L}\d-]+(\.[\p{L}\d-]+)*\.[a-z]{2,}([/?#]\S*)?$/u.test(text)) return typeInto(field, from, to, `[${text}](https://${text})`);
    const isAddress = /^(https?:\/\/|www\.)\S+$/.test(text);
    const [words, address] = isAddress ? [t("script.link_words"), text] : [text || t("script.link_words"), "https://"];
    typeInto(field, from, to, `[${words}](${address})`);
    if (isAddress || !text) field.setSelectionRange(from + 1, from + 1 + words.length);
    else field.setSelectionRange(from + words.length + 3, from + words.length + 3 + address.length);
  }

  /**
   * Starts each selected line with prefix or, if they all have it, takes it away.
   * @param {string} prefix
   */
  function startLines(prefix) {
    const { value, selectionStart, selectionEnd } = intro;
    const from = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
    const to = `${value}\n`.indexOf("\n", Math.max(selectionStart, selectionEnd - 1));
    const lines = value.slice(from, to).split("\n");
    const has = lines.some(Boolean) && lines.every((line) => !line || line.startsWith(prefix));
    const text = lines.map((line) => (has || (!line && lines.length > 1) ? "" : prefix) + line.replace(lineStart, "")).join("\n");
    // Without a blank line, Markdown would draw the next line into the list or the quotation.
    const gap = !has && /^\n(?![-*>] )./.test(value.slice(to)) ? "\n" : "";
    typeInto(intro, from, to, text + gap);
    intro.setSelectionRange(lines.length > 1 ? from : from + text.length, from + text.length);
  }

  /** @type {Record<string, (field: HTMLTextAreaElement) => void>} */
  const tools = {
    bold: (field) => emphasise(field, "**"),
    italic: (field) => emphasise(field, "*"),
    link,
    heading: () => startLines("## "),
    list: () => startLines("- "),
    quote: () => startLines("> "),
  };

  const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
  let lastField = intro;
  form.addEventListener("focusin", (event) => {
    const field = /** @type {HTMLTextAreaElement} */ (event.target);
    if (field.matches("#intro, .book-row textarea")) lastField = field;
  });

  // A note's own buttons show only while it has the focus, so they must not take that from it.
  form.addEventListener("mousedown", (event) => /** @type {Element} */ (event.target).closest(".book-row .toolbar") && event.preventDefault());
  form.addEventListener("click", (event) => {
    const button = /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest(".book-row [data-tool]"));
    if (button) tools[String(button.dataset.tool)](lastField);
  });

  const onApple = /Mac|iP/.test(navigator.userAgent);
  buttons.forEach((button, i) => {
    const keys = button.getAttribute("aria-keyshortcuts")?.replace("Control", onApple ? "Meta" : "Control");
    if (keys) button.setAttribute("aria-keyshortcuts", keys);
    const shown = keys?.replace("Meta", "⌘").replace("Control", t("script.control")).replace("Shift", t("script.shift"));
    button.title = shown ? `${button.ariaLabel} (${shown})` : String(button.ariaLabel);
    button.addEventListener("click", () => tools[String(button.dataset.tool)]?.(lastField.isConnected ? lastField : intro));

    // A toolbar is one stop for Tab, and the arrows move within it.
    button.tabIndex = i === 0 ? 0 : -1;
    button.addEventListener("focus", () => buttons.forEach((other) => (other.tabIndex = other === button ? 0 : -1)));
    button.addEventListener("keydown", (event) => {
      const next = { ArrowRight: (i + 1) % buttons.length, ArrowLeft: i - 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      buttons.at(next)?.focus();
      event.preventDefault();
    });
  });

  // A book's note takes the first three. Digits go by their place, because Shift makes them signs that differ by keyboard.
  form.addEventListener("keydown", (event) => {
    const field = /** @type {HTMLTextAreaElement} */ (event.target);
    if (!(onApple ? event.metaKey : event.ctrlKey) || event.altKey || !field.matches("#intro, .book-row textarea")) return;
    const name = event.shiftKey
      ? field === intro && { Digit2: "heading", Digit8: "list", Digit9: "quote" }[event.code]
      : { b: "bold", i: "italic", k: "link" }[event.key.toLowerCase()];
    if (!name) return;
    event.preventDefault();
    tools[name](field);
  });
})();
