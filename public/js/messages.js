// The editor's scripts get their words from the page, in the shop's language.
/* exported t */

/**
 * Returns a message of the group "script" in the language files, with its blanks filled in.
 * @param {string} id
 * @param {Record<string, string | number>} [blanks]
 * @returns {string}
 */
function t(id, blanks = {}) {
  const messages = JSON.parse(document.getElementById("messages")?.textContent ?? "{}");
  return String(messages[id]).replace(/\{\{\.(\w+)\}\}/g, (_, name) => String(blanks[name]));
}
