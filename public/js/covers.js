// Shows the drawn cover in place of one that could not be downloaded.
for (const image of /** @type {NodeListOf<HTMLImageElement>} */ (document.querySelectorAll(".cover img:not(:only-child)"))) {
  const fallBack = () => {
    image.nextElementSibling?.removeAttribute("hidden");
    image.remove();
  };
  image.addEventListener("error", fallBack);
  if (image.complete && image.currentSrc && image.naturalWidth === 0) fallBack();
}
