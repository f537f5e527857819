// Search as you type, on the server, for any input with data-suggestions (an ARIA combobox).

class Combobox {
  constructor(input) {
    this.input = input;
    this.popup = element("div", { class: "suggestions", hidden: "" });
    this.list = element("ul", {
      id: `${input.id}_options`,
      role: "listbox",
      "aria-label": "Suggestions",
    });
    this.footer = element("p", { class: "quiet", role: "status" });
    this.popup.append(this.list, this.footer);
    input.after(this.popup);
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", this.list.id);
    this.close();

    input.addEventListener("input", (event) => event.isTrusted && this.search());
    input.addEventListener("click", () => this.search());
    input.addEventListener("blur", () => this.close());
    input.addEventListener("keydown", (event) => this.onKey(event));
    this.popup.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus
    this.list.addEventListener("click", (event) => this.choose(event.target.closest("li")));
  }

  async search() {
    const query = this.input.value;
    const turn = (this.turn = Symbol());
    const url = `${this.input.dataset.suggestions}?${new URLSearchParams({ query })}`;
    // The field is plain text underneath, so it still works if this fails.
    const found = await fetch(url).then((reply) => reply.json()).catch(() => null);
    if (found && turn === this.turn && document.activeElement === this.input) this.show(found, query);
  }

  show({ options, total }, query) {
    const isSettled = total === 1 && options[0].value === query;
    if (!total || isSettled) return this.close(); // the message at the field says the rest
    this.list.replaceChildren(
      ...options.map(({ value, name }, index) => {
        const option = element("li", { id: `${this.list.id}_${index}`, role: "option" });
        option.dataset.value = value;
        option.append(value, " ", element("span", { class: "quiet" }, name));
        return option;
      }),
    );
    const more = total - options.length;
    this.footer.textContent = more ? `${more.toLocaleString()} more: keep typing` : "";
    this.highlight(null);
    this.setOpen(true);
  }

  onKey(event) {
    const options = [...this.list.children];
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (this.popup.hidden) return this.search();
      const at = options.indexOf(this.current);
      this.highlight(options.at(event.key === "ArrowUp" ? Math.max(at, 0) - 1 : (at + 1) % options.length));
    } else if (event.key === "Escape") {
      this.close();
    } else if (event.key === "Enter" && !this.popup.hidden) {
      event.preventDefault();
      this.choose(this.current ?? (options.length === 1 ? options[0] : null));
    } else if (event.key === "Tab" && this.current) {
      this.choose(this.current);
    }
  }

  highlight(option) {
    this.current?.removeAttribute("aria-selected");
    this.current = option;
    if (!option) return this.input.removeAttribute("aria-activedescendant");
    option.setAttribute("aria-selected", "true");
    option.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", option.id);
  }

  choose(option) {
    if (option) {
      this.input.value = option.dataset.value;
      this.input.dispatchEvent(new Event("input", { bubbles: true }));
    }
    this.close();
  }

  close() {
    this.turn = null;
    this.highlight(null);
    this.setOpen(false);
  }

  setOpen(isOpen) {
    this.popup.hidden = !isOpen;
    this.input.setAttribute("aria-expanded", isOpen);
  }
}

function element(tag, attributes, text = "") {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

function enhance() {
  for (const input of document.querySelectorAll("[data-suggestions]:not([role])")) new Combobox(input);
}

enhance();
document.addEventListener("htmx:afterSwap", enhance);
