/** The list of what was left out of a document. @module */

/**
 * @import { Warning } from "../viewer.js"
 * @import { Words } from "./words.js"
 */

export class WarningList {
  /** @type {Map<string, Warning>} */
  #warnings = new Map();
  #details;
  #words;

  /**
   * @param {HTMLElement} details
   * @param {Words} words
   */
  constructor(details, words) {
    this.#details = details;
    this.#words = words;
  }

  clear() {
    this.#warnings.clear();
    this.show();
  }

  /** @param {Warning[]} warnings */
  add(warnings = []) {
    const known = this.#warnings.size;
    for (const warning of warnings) this.#warnings.set(`${warning.page ?? 0} ${warning.message}`, warning);
    if (this.#warnings.size > known) this.show();
  }

  show() {
    const warnings = [...this.#warnings.values()].sort((a, b) => (a.page ?? 0) - (b.page ?? 0));
    const items = warnings.map(({ code, page, message }) => {
      const textContent = `${page ? `${this.#words.get("page", page)} · ` : ""}${this.#words.get(`warning:${code}`)}: ${message}`;
      return Object.assign(document.createElement("li"), { textContent });
    });
    const [summary, list] = this.#details.children;
    summary.textContent = this.#words.get("warnings", items.length);
    list.replaceChildren(...items);
    this.#details.hidden = items.length === 0;
  }
}
