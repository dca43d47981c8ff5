const views = [...document.querySelectorAll("[name=view]")];
const pages = [...document.querySelectorAll("section")];
let current = -1;

function focusPage(index) {
  const page = pages[Math.max(0, Math.min(index, pages.length - 1))];
  if (!page) return;
  // With the slider in focus, the arrow keys move it.
  const slider = document.body.dataset.view === "slider" && page.querySelector("[type=range]");
  (slider || page).focus({ preventScroll: true });
  page.scrollIntoView();
}

addEventListener("focusin", ({ target }) => {
  if (target.closest("section")) current = pages.indexOf(target.closest("section"));
});

addEventListener("input", ({ target }) => {
  if (target.name === "view") document.body.dataset.view = target.value;
  if (target.type === "range") target.parentElement.style.setProperty("--split", `${target.value}%`);
});

// Keys go by their place, so that they also work under a Korean layout.
addEventListener("keydown", ({ code, ctrlKey, metaKey, altKey }) => {
  if (ctrlKey || metaKey || altKey) return;
  const view = views[["Digit1", "Digit2", "Digit3"].indexOf(code)];
  if (view) {
    view.click();
    focusPage(current);
  }
  if (code === "KeyJ") focusPage(current + 1);
  if (code === "KeyK") focusPage(current - 1);
  if (code === "KeyB") document.getElementById("boxes")?.click();
});
