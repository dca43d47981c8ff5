/** The search field, which goes through the matches in all pages. @module */

import { folded, matchesIn } from "./matches.js";

export class Finder {
  /** @type {{ query: string, matches: [page: number, index: number][], current: number, isDone: boolean }} */
  #search = { query: "", matches: [], current: -1, isDone: true };
  #words;
  #part;
  #pages;

  /**
   * @param {import("./markup.js").Part} part
   * @param {() => import("./pages.js").Pages | undefined} pages Gives those of the document that is shown.
   * @param {import("./words.js").Words} words
   */
  constructor(part, pages, words) {
    this.#part = part;
    this.#pages = pages;
    this.#words = words;
    part("query").oninput = () => this.#find();
    part("next").onclick = () => this.step(1);
    part("previous").onclick = () => this.step(-1);
  }

  focus() {
    this.#part("query").focus();
    this.#part("query").select();
  }

  clear() {
    this.#part("query").value = "";
    this.#find();
  }

  /** Reads the pages in order, and goes to the first match from the page in view on as soon as it is found. */
  async #find() {
    const [pages, query] = [this.#pages(), folded(this.#part("query").value)];
    if (query === this.#search.query) return;
    const search = (this.#search = { query, matches: [], current: -1, isDone: !query });
    const matches = this.#search.matches;
    pages?.mark(query);
    this.#showMatchCount();
    if (!pages || !query) return;
    const from = pages.current;
    try {
      for (let page = 1; page <= pages.list.length; page++) {
        const starts = matchesIn(await pages.foldedText(page), query);
        if (search !== this.#search) return;
        const before = matches.length;
        starts.forEach((_, index) => matches.push([page, index]));
        if (search.current < 0 && page >= from && starts.length > 0) this.#goToMatch(before);
        this.#showMatchCount();
        if (page === pages.list.length) await pages.complete;
      }
    } catch (error) {
      pages.listener.fail(error);
    }
    search.isDone = true;
    if (search === this.#search) this.step(search.current < 0 ? 1 : 0);
  }

  /** @param {number} step 1 for the next match, -1 for the one before, or 0 to stay. */
  step(step) {
    const { matches, current } = this.#search;
    if (step && matches.length > 0) this.#goToMatch((current + step + matches.length) % matches.length);
    this.#showMatchCount();
  }

  /** @param {number} index */
  #goToMatch(index) {
    this.#search.current = index;
    this.#pages()?.mark(this.#search.query, ...this.#search.matches[index]);
  }

  #showMatchCount() {
    const { query, matches, current, isDone } = this.#search;
    const count = `${current + 1}/${matches.length}${isDone ? "" : "…"}`;
    this.#part("found").textContent = query && (isDone && matches.length === 0 ? this.#words.get("noMatch") : count);
    this.#part("previous").hidden = this.#part("next").hidden = matches.length === 0;
  }
}
