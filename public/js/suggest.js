// Turns the search box into a combobox with suggestions, as the ARIA Authoring Practices describe. The form works without it.
(() => {
  const input = /** @type {HTMLInputElement | null} */ (document.querySelector('form[role="search"] input[name="q"]'));
  if (!input?.form) return;
  const shortest = 2;
  const pause = 120; // milliseconds after a key

  /** @typedef {{url: string, title: string, detail: string}} Suggestion */
  /** @type {Suggestion[]} */
  let suggestions = [];
  let active = -1;
  let timer = 0;
  let request = new AbortController();

  const list = Object.assign(document.createElement("div"), { id: "suggestions", className: "suggestions", role: "listbox", hidden: true });
  const status = Object.assign(document.createElement("p"), { className: "unseen", role: "status" });
  list.setAttribute("aria-label", String(input.getAttribute("aria-label")));
  input.form.append(list, status);
  for (const [name, value] of Object.entries({
    role: "combobox", autocomplete: "off", "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": "false",
  })) {
    input.setAttribute(name, value);
  }

  /** @param {number} index -1 for the box itself */
  const activate = (index) => {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", String(i === index)));
    if (index < 0) {
      input.removeAttribute("aria-activedescendant");
    } else {
      input.setAttribute("aria-activedescendant", list.children[index].id);
      list.children[index].scrollIntoView({ block: "nearest" });
    }
  };

  /** @param {boolean} open */
  const show = (open) => {
    list.hidden = !open || suggestions.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(-1);
  };

  const cancel = () => {
    clearTimeout(timer);
    request.abort();
  };

  /**
   * @param {Suggestion} suggestion
   * @param {number} index
   */
  const optionFor = (suggestion, index) => {
    const option = Object.assign(document.createElement("div"), { id: `suggestion-${index}`, role: "option" });
    option.append(
      Object.assign(document.createElement("span"), { textContent: suggestion.title, dir: "auto" }),
      " ",
      Object.assign(document.createElement("span"), { textContent: suggestion.detail, dir: "auto", className: "small" }),
    );
    option.addEventListener("click", () => location.assign(suggestion.url));
    return option;
  };

  const load = async () => {
    const { signal } = (request = new AbortController());
    const query = input.value.trim();
    const answer = query.length < shortest ? null : await fetch(`/search/suggest?q=${encodeURIComponent(query)}`, { signal })
      .then((reply) => (reply.ok ? reply.json() : null))
      .catch(() => null);
    if (signal.aborted) return;
    suggestions = answer?.suggestions ?? [];
    list.replaceChildren(...suggestions.map(optionFor));
    status.textContent = answer?.announcement ?? "";
    show(document.activeElement === input);
  };

  input.addEventListener("input", () => {
    cancel();
    activate(-1);
    timer = setTimeout(load, pause);
  });
  input.addEventListener("blur", () => show(false));
  list.addEventListener("mousedown", (event) => event.preventDefault()); // so that the box keeps the focus until the click
  input.form.addEventListener("submit", (event) => {
    if (active < 0) return;
    event.preventDefault();
    location.assign(suggestions[active].url);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step && suggestions.length > 0) {
      if (list.hidden) show(true);
      const stops = suggestions.length + 1;
      activate(((active + 1 + step + stops) % stops) - 1);
    } else if (event.key === "Escape" && !list.hidden) {
      cancel();
      show(false);
    } else {
      return;
    }
    event.preventDefault();
  });
})();
