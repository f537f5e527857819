// Keeps the preview, and the messages at the fields, in step with what is typed.

const form = document.getElementById("request");
const preview = document.getElementById("preview");
const refresh = () => htmx.trigger(preview, "refresh");

form.addEventListener("input", ({ target }) => {
  if (target.dataset.integer) keepInteger(target);
  refresh();
});
form.addEventListener("htmx:afterSettle", refresh);

// An analyst who comes from a review has a hand on the keyboard.
if (form.elements.review && !document.getElementById("refusal")) {
  const controls = [...form.querySelectorAll(".field :is(input, select):not([readonly])")];
  (controls.find((each) => !each.value) ?? controls[0])?.focus();
}

// The address holds what is typed, so that Back and Reload bring the form back whole.
function remember() {
  const isTyped = ([name, value]) => value && !form.elements[name].matches("[type=hidden]:not([data-kept])");
  const typed = [...new FormData(form)].filter(isTyped);
  history.replaceState(null, "", `?${new URLSearchParams(typed)}`);
}
form.addEventListener("submit", remember);
document.addEventListener("htmx:beforeRequest", remember); // whose reply may be "sign in again"

// 3M or 6 months, or the start of one. The server reads it.
const TERM = /^-?\d+[ -]?([dwmy][a-z]*)?$/i;

// The CRF: "remove the character, and retain the integer". A decimal mark stays, to be
// refused: dropping it would turn 1.5 into 15.
function keepInteger(input) {
  const clean = (text) => text.replace(/\u2212/g, "-").replace(/[^0-9.,-]/g, "");
  const kept = clean(input.value);
  const field = input.closest(".field");
  if (!input.value) delete field.dataset.note;
  const mayBeTerm = input.dataset.integer === "or-term" && !field.dataset.note;
  if (kept === input.value || (mayBeTerm && TERM.test(input.value))) return;
  field.dataset.note = "Only the digits were kept. Check the number.";
  const caret = clean(input.value.slice(0, input.selectionStart)).length;
  input.value = kept;
  input.setSelectionRange(caret, caret);
}

// A preview of earlier input must never pass for the present one.
form.addEventListener("input", () => preview.setAttribute("aria-busy", "true"));

preview.addEventListener("htmx:afterSwap", () => {
  preview.removeAttribute("aria-busy");
  remember();
  const { feedback, help } = JSON.parse(document.getElementById("at-fields").dataset.json);
  for (const field of form.querySelectorAll(".field")) {
    const { name } = field.dataset;
    if (!(name in help)) continue;
    say(field.querySelector(".feedback"), feedback[name] ?? "");
    say(field.querySelector(".help"), field.dataset.note ?? help[name]);
    field.classList.toggle("assumed", help[name].startsWith("Assumed:"));
    field.classList.toggle("doubted", help[name].startsWith("In doubt:"));
    form.elements[name].setAttribute("aria-invalid", name in feedback);
  }
  // Emptied rather than removed, which would move the buttons from under the pointer.
  if (!Object.keys(feedback).length) document.getElementById("refusal")?.classList.add("outdated");
});

// Only a change is written, or a screen reader would repeat the message at every key.
function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
