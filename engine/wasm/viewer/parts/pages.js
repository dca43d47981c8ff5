/** The scrolling list of pages. @module */

import { loadPicture, textLayer } from "./layers.js";
import { folded, markMatches } from "./matches.js";

/** @import { Size, Source, Warning } from "../viewer.js" */

/** Around a page, in pixels. */
export const GAP = 8;

/** The pages of one document: a box for each, and a picture in those that are near the window. */
export class Pages {
  /** @type {{ size: Size, box: HTMLElement, text?: string }[]} */
  list = [];
  /** Settles when all pages are in the list. */
  complete = Promise.resolve();
  /** What to mark: the folded query, and the page and index of the current match. */
  #marked = { query: "", page: 0, index: 0 };
  #mustRevealMatch = false;
  /** @type {Set<number>} Pages that are near the window and not drawn. */
  #wanted = new Set();
  #isDrawing = false;

  /**
   * @param {Source} source
   * @param {HTMLElement} scroller
   * @param {AbortSignal} signal
   * @param {{ warn: (warnings?: Warning[]) => void, fail: (error: unknown) => void }} listener
   */
  constructor(source, scroller, signal, listener) {
    this.source = source;
    this.scroller = scroller;
    this.signal = signal;
    this.listener = listener;
    this.observer = new IntersectionObserver((entries) => this.#notice(entries), {
      root: scroller,
      rootMargin: "150%",
    });
    signal.addEventListener("abort", () => this.observer.disconnect());
  }

  /** @param {Size} size */
  add(size) {
    const box = Object.assign(document.createElement("div"), { className: "page", role: "group" });
    box.dataset.page = `${this.list.push({ size, box })}`;
    box.style.setProperty("--width", `${size.width}`);
    box.style.setProperty("--height", `${size.height}`);
    this.observer.observe(this.scroller.appendChild(box));
    return box;
  }

  /** The page at a line that moves down the window as it scrolls, so that the first and last can be reached. */
  get current() {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const left = scrollHeight - clientHeight - scrollTop;
    const line = scrollTop + Math.min(scrollTop, Math.max(clientHeight / 4, clientHeight - left));
    return Math.max(1, this.list.findLastIndex(({ box }) => box.offsetTop <= line) + 1);
  }

  /** @param {number} page */
  reveal(page) {
    const box = this.list[Math.min(Math.max(page, 1), this.list.length) - 1]?.box;
    if (box) this.scroller.scrollTop = box.offsetTop - GAP;
  }

  /** @param {number} page */
  async svg(page) {
    const { svg, warnings } = await this.source.svg(page);
    this.signal.throwIfAborted();
    this.listener.warn(warnings);
    return svg;
  }

  /** @param {number} page */
  async foldedText(page) {
    const read = async () => (await this.source.text?.(page)) ?? textLayer(await this.svg(page)).textContent;
    return (this.list[page - 1].text ??= folded((await read()) ?? ""));
  }

  /**
   * Marks all matches of a folded query, and scrolls to one of them if `page` is given.
   * @param {string} query
   */
  mark(query, page = 0, index = 0) {
    this.#marked = { query, page, index };
    this.#mustRevealMatch = page > 0;
    if (page > 0 && !this.list[page - 1].box.firstChild) this.reveal(page);
    this.list.forEach((_, place) => this.#markPage(place + 1));
  }

  /** @param {number} page */
  #markPage(page) {
    const layer = this.list[page - 1].box.querySelector("svg");
    const mark = layer && markMatches(layer, this.#marked.query, page === this.#marked.page ? this.#marked.index : -1);
    if (!mark || !this.#mustRevealMatch) return;
    this.#mustRevealMatch = false;
    const [match, view] = [mark.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (match.top < view.top || match.bottom > view.bottom)
      this.scroller.scrollTop += match.top - view.top - view.height / 3;
    if (match.left < view.left || match.right > view.right)
      this.scroller.scrollLeft += match.left - view.left - view.width / 3;
  }

  /** @param {IntersectionObserverEntry[]} entries */
  #notice(entries) {
    for (const { target, isIntersecting } of entries) {
      const page = Number(target.getAttribute("data-page"));
      if (isIntersecting) this.#wanted.add(page);
      else this.#wanted.delete(page);
      // The picture is what takes memory. The text stays, since it may be selected.
      if (!isIntersecting) target.querySelector("img")?.remove();
    }
    this.#drawWanted();
  }

  /** One page at a time, the nearest first, so that pages which are scrolled past are never asked for. */
  async #drawWanted() {
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    while (this.#wanted.size > 0 && !this.signal.aborted) {
      const current = this.current;
      const [page] = [...this.#wanted].sort((a, b) => Math.abs(a - current - 0.25) - Math.abs(b - current - 0.25));
      await this.#draw(page).catch(this.listener.fail);
      this.#wanted.delete(page);
    }
    this.#isDrawing = false;
  }

  /** @param {number} page */
  async #draw(page) {
    const [{ box }, image] = [this.list[page - 1], new Image()];
    if (box.querySelector("img")) return;
    const svg = await this.svg(page);
    await loadPicture(svg, image).finally(() => URL.revokeObjectURL(image.src));
    if (!this.#wanted.has(page)) return;
    if (!box.firstChild) box.append(textLayer(svg));
    box.prepend(image);
    this.#markPage(page);
  }
}
