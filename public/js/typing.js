// What the editor's other scripts use to change a text as if it were typed, so that undo takes each change back.
/* exported typeInto, selectedWords, inWord, lineStart */

/** What starts a heading, an item or a quotation. */
const lineStart = /^(?:#+|[-*+>]|\d+\.) /;

/** The text and the selection before each recent change. @type {{value: string, from: number, to: number}[]} */
const beforeChanges = [];

/**
 * Replaces a stretch of a field's text, and leaves the caret after it.
 * @param {HTMLTextAreaElement} field
 * @param {number} from
 * @param {number} to
 * @param {string} text
 */
function typeInto(field, from, to, text) {
  beforeChanges.unshift({ value: field.value, from: field.selectionStart, to: field.selectionEnd });
  beforeChanges.splice(50);
  field.focus();
  field.setSelectionRange(from, to);
  // execCommand is deprecated, but nothing else adds to a textarea's undo history.
  if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
  field.setRangeText(text, from, to, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

// Undo would leave the replaced stretch selected, and the next key would delete it.
document.addEventListener("input", (event) => {
  const field = /** @type {HTMLTextAreaElement} */ (event.target);
  if (!(event instanceof InputEvent) || event.inputType !== "historyUndo" || !field.matches("textarea")) return;
  const before = beforeChanges.find(({ value }) => value === field.value);
  if (before) field.setSelectionRange(before.from, before.to);
});

/** It is false for scripts that put no spaces between words. */
function inWord(letter = "") {
  return /[\p{L}\p{N}\p{M}]/u.test(letter) && !/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(letter);
}

/**
 * The selection without the space at its ends, widened to whole words, since a mark does not count inside one.
 * @param {HTMLTextAreaElement} field
 */
function selectedWords({ value, selectionStart: from, selectionEnd: to }) {
  while (from < to && /\s/.test(value[from])) from++;
  while (from < to && /\s/.test(value[to - 1])) to--;
  while (inWord(value[from - 1])) from--;
  while (inWord(value[to])) to++;
  return [from, to];
}
