// Offers the browser's list of time zones and, at the first run, suggests its own zone and that country's currency.
(() => {
  const zone = /** @type {HTMLInputElement} */ (document.getElementById("time_zone"));
  const currency = /** @type {HTMLSelectElement} */ (document.getElementById("currency"));
  document.getElementById("zones")?.append(...Intl.supportedValuesOf("timeZone").map((name) => new Option(name)));

  const suggest = zone.form?.dataset.suggest ?? "";
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (own && suggest.includes("time_zone")) zone.value = own;

  // The zone is a better guide than the language: many browsers outside America say en-US. Not all can list a country's zones.
  /** @param {string} country */
  const zonesOf = (country) => /** @type {{getTimeZones?: () => string[]}} */ (new Intl.Locale("und-" + country)).getTimeZones?.() ?? [];
  const local = [...currency.options].find((option) => option.dataset.countries?.split(" ").some((country) => zonesOf(country).includes(own)));
  if (local && suggest.includes("currency")) local.selected = true;
})();
