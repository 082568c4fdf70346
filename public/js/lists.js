// Enter in a list starts its next item, and ends the list if the item is empty. Without a mark, Markdown would join the two lines.
/* global typeInto */
(() => {
  const intro = /** @type {HTMLTextAreaElement} */ (document.getElementById("intro"));
  const listItem = /^( *(?:[-*+]|(\d+)\.) )(.*)$/;

  intro.addEventListener("beforeinput", (event) => {
    const { value, selectionStart: caret, selectionEnd } = intro;
    if (caret !== selectionEnd || !event.cancelable) return;
    const lines = value.slice(0, caret).split("\n");
    const [line, previous] = [lines[lines.length - 1], lines.at(-2) ?? ""];
    const item = listItem.exec(line);
    if (!item) return;
    const [, mark, number, words] = item;
    if (number && number !== "1" && !/^ *\d+\. /.test(previous)) return; // a year, or a German date
    const start = caret - line.length;

    if (event.data === " " && /^([-*+]|\d\d?\.)$/.test(words)) {
      typeInto(intro, start, caret, `${words} `); // somebody who knows Markdown has typed a mark too
    } else if (event.inputType === "insertFromPaste" && !words && event.data && listItem.test(event.data.split(/\r?\n/)[0])) {
      typeInto(intro, start, caret, event.data); // what was pasted brings its own mark
    } else if (event.inputType !== "insertLineBreak") {
      return;
    } else if (words || (value[caret] ?? "\n") !== "\n") {
      typeInto(intro, caret, caret, `\n${number ? mark.replace(number, String(Number(number) + 1)) : mark}`);
    } else {
      typeInto(intro, start, caret, "\n");
    }
    event.preventDefault();
  });
})();
