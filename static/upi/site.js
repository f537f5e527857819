// What every page has: copy buttons, dismissable tooltips, and a warning when a request fails.

document.documentElement.classList.add("scripted");

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Browsers keep the clipboard API from pages that are served without TLS.
  const scratch = document.body.appendChild(document.createElement("textarea"));
  scratch.value = text;
  scratch.select();
  document.execCommand("copy");
  scratch.remove();
}

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copy]");
  if (!button) return;
  const source = document.getElementById(button.dataset.copy);
  button.dataset.label ??= button.textContent;
  button.textContent = await copy(button.dataset.text ?? source.href ?? source.textContent).then(
    () => "Copied",
    () => "Could not copy",
  );
  button.focus();
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
});

// The ? buttons are no tab stops, so one button opens them all.
document.addEventListener("click", ({ target }) => {
  if (!target.matches(".explain-all")) return;
  target.setAttribute("aria-pressed", document.body.classList.toggle("explained"));
});

// The address holds what is typed, so that Back brings it back with its answers.
for (const box of document.querySelectorAll("[data-remembered]")) {
  const remember = () => history.replaceState(null, "", `?${new URLSearchParams({ [box.name]: box.value })}`);
  box.addEventListener("htmx:beforeRequest", remember);
  box.form.addEventListener("submit", remember);
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const tip of document.querySelectorAll(".tip:hover, .tip:focus-within")) {
    tip.classList.add("dismissed");
    for (const leaving of ["mouseleave", "focusout"]) {
      tip.addEventListener(leaving, () => tip.classList.remove("dismissed"), { once: true });
    }
  }
});

for (const [name, hidden] of [
  ["htmx:sendError", false],
  ["htmx:responseError", false],
  ["htmx:afterSwap", true],
]) {
  document.addEventListener(name, () => (document.getElementById("connection").hidden = hidden));
}
