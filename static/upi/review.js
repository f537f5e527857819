// The review's keys. Each presses the control of the focused line that has it as its data-key.

const STEPS = { j: 1, k: -1 };

document.addEventListener("keydown", (event) => {
  const review = event.target.closest("#review");
  if (!review || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const line = event.target.closest(".line");
  if (key in STEPS) return move(review, line, STEPS[key]);
  if (key === "Enter" && event.target !== line) return; // it belongs to the focused control
  const controls = [line, review.querySelector(".review-head")].flatMap((part) => [...(part?.querySelectorAll("[data-key]") ?? [])]);
  const control = controls.find((each) => each.dataset.key === key);
  if (!control) return;
  event.preventDefault();
  // A key that is held down must not answer lines that nobody has read.
  if (!event.repeat) control.click();
});

function move(review, line, step) {
  const lines = [...review.querySelectorAll(".line")];
  const next = lines[lines.indexOf(line) + step];
  if (!next) return document.querySelector(`.paging [rel=${step > 0 ? "next" : "prev"}]`)?.click();
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: "nearest" });
}
