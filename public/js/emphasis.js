// Italics and bold, which are one star and two. As in a word processor, they can be put on a selection, or turned on and off while typing.
/* global typeInto, selectedWords, inWord, lineStart */
/* exported emphasise */
const emphasise = (() => {
  /**
   * Whether a run of stars includes a mark. Three stars include both.
   * @param {string} stars
   * @param {string} mark
   */
  const carries = (stars, mark) => stars.length === mark.length || stars.length === 3;

  /**
   * The stars right after the caret that close marks opened earlier on its line. isEmpty means that nothing is typed between them yet.
   * @param {HTMLTextAreaElement} field
   */
  function closingStars({ value, selectionStart: caret }) {
    const before = value.slice(value.slice(0, caret).lastIndexOf("\n") + 1, caret);
    let [open, isEmpty] = [0, false];
    for (const { index, 0: run } of before.matchAll(/\*+/g)) {
      const [previous, next] = [before[index - 1] ?? " ", before[index + run.length]];
      const closes = open > 0 && !/[\s([]/.test(previous);
      if (closes) open = Math.max(0, open - run.length);
      else if (!inWord(previous) && next !== " ") open += run.length;
      isEmpty = !closes && next === undefined;
    }
    return { stars: /^\**/.exec(value.slice(caret, caret + open))?.[0] ?? "", isEmpty };
  }

  /**
   * Moves the caret past some closing stars. A mark must touch its last word, so spaces before the caret go after them.
   * @param {HTMLTextAreaElement} field
   * @param {string} stars
   */
  function stepOver(field, stars) {
    const { value, selectionStart: caret } = field;
    const lastWordEnd = value.slice(0, caret).trimEnd().length;
    if (lastWordEnd < caret) typeInto(field, lastWordEnd, caret + stars.length, stars + value.slice(lastWordEnd, caret));
    field.focus();
    field.setSelectionRange(caret + stars.length, caret + stars.length);
  }

  /**
   * What a mark applies to when nothing is selected: the marked words at the caret, or else the word that it is in or just after.
   * @param {HTMLTextAreaElement} field
   * @param {string} mark
   */
  function atCaret(field, mark) {
    const caret = field.selectionStart;
    for (const { index, 0: phrase, 1: stars } of field.value.matchAll(/(?<!\*)(\*+)(?=[^\s*]).*?[^\s*]\1(?!\*)/g)) {
      const end = index + phrase.length;
      if (caret === end || (index <= caret && caret < end && carries(stars, mark))) return [index, end];
    }
    return inWord(field.value[caret - 1]) ? selectedWords(field) : [caret, caret];
  }

  /**
   * Returns text with the mark on each line or, if every line has it, without. A mark ends with its line.
   * @param {string} text
   * @param {string} mark
   */
  function toggled(text, mark) {
    // Stars with a space on each side are no mark.
    const marks = /(?<![\p{L}\p{N}*])\*+(?=[^\s*])|(?<=[^\s*])\*+(?![\p{L}\p{N}*])/gu;
    const without = (/** @type {string} */ words) => words.replace(marks, (stars) => (carries(stars, mark) ? stars.slice(mark.length) : stars));
    const lines = text.split("\n").map((line) => {
      const start = lineStart.exec(line)?.[0] ?? "";
      return { start, words: line.slice(start.length).trim() };
    });
    const has = lines.every(({ words }) => !words || (carries(/^\**/.exec(words)?.[0] ?? "", mark) && words.endsWith(mark)));
    const around = has ? "" : mark;
    return lines.map(({ start, words }) => start + (words && around + without(words) + around)).join("\n");
  }

  // A mark can neither start with a space nor go on to the next line. This runs before the listener of lists.js.
  document.addEventListener("beforeinput", (event) => {
    const field = /** @type {HTMLTextAreaElement} */ (event.target);
    const isEnter = event.inputType === "insertLineBreak";
    if (!(isEnter || event.data === " ") || !field.matches("#intro, .book-row textarea") || field.selectionStart !== field.selectionEnd) return;
    const [caret, { stars, isEmpty }] = [field.selectionStart, closingStars(field)];
    if (!stars || !event.cancelable) return;
    if (isEmpty) {
      typeInto(field, caret - stars.length, caret, (isEnter ? "\n" : " ") + stars);
      event.preventDefault();
      event.stopPropagation();
    } else if (isEnter) {
      stepOver(field, stars);
    }
  }, { capture: true });

  /**
   * Turns a mark on or off. A caret stays a caret, so that the next key replaces nothing.
   * @param {HTMLTextAreaElement} field
   * @param {string} mark
   */
  return (field, mark) => {
    const { value, selectionStart: caret, selectionEnd } = field;
    const [isCaret, closing] = [caret === selectionEnd, closingStars(field)];
    if (isCaret && !closing.isEmpty && carries(closing.stars, mark)) return stepOver(field, mark);

    let [from, to] = isCaret ? atCaret(field, mark) : selectedWords(field);
    while (value[from - 1] === "*" && value[to] === "*") [from, to] = [from - 1, to + 1];
    const text = value.slice(from, to);
    if (!text.replaceAll("*", "")) {
      const had = text.slice(0, text.length / 2);
      const stars = carries(had, mark) ? had.slice(mark.length) : had + mark;
      typeInto(field, from, to, stars + stars);
      return field.setSelectionRange(from + stars.length, from + stars.length);
    }
    const result = toggled(text, mark);
    typeInto(field, from, to, result);
    const inside = Math.max(from, caret + Math.sign(result.length - text.length) * mark.length);
    if (!isCaret) field.setSelectionRange(from, from + result.length);
    else if (caret < to) field.setSelectionRange(inside, inside);
  };
})();
