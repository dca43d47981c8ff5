/** The controls that set the size of the pages. @module */

import { GAP } from "./pages.js";

const PIXELS_PER_POINT = 96 / 72;
const ZOOMS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];
/** The automatic zoom fits the width, up to this. */
const LARGEST_AUTOMATIC_ZOOM = 1.25;

export class Zoom {
  /** 1 is the size of the paper. */
  #zoom = 1;
  #part;
  #pages;

  /**
   * @param {import("./markup.js").Part} part
   * @param {() => import("./pages.js").Pages | undefined} pages Gives those of the document that is shown.
   */
  constructor(part, pages) {
    this.#part = part;
    this.#pages = pages;
    part("zoom").append(...ZOOMS.map((zoom) => new Option(`${zoom * 100}%`, `${zoom}`)));
    part("zoom").onchange = () => this.apply();
    part("in").onclick = () => this.step(1);
    part("out").onclick = () => this.step(-1);
    new ResizeObserver(() => this.apply()).observe(part("pages"));
  }

  /** @param {number} step 1 to zoom in, or -1 to zoom out. */
  step(step) {
    const isBeyond = (/** @type {number} */ zoom) => (zoom - this.#zoom) * step > 0.01;
    const next = step > 0 ? ZOOMS.find(isBeyond) : ZOOMS.findLast(isBeyond);
    if (next) this.apply(`${next}`);
  }

  /** The line at the top of the window stays there. */
  apply(choice = this.#part("zoom").value) {
    const [scroller, pages] = [this.#part("pages"), this.#pages()];
    if (!pages?.list.length || !scroller.clientWidth) return;
    this.#part("zoom").value = choice;
    const { box, size } = pages.list[pages.current - 1];
    const width = (scroller.clientWidth - 2 * GAP) / size.width / PIXELS_PER_POINT;
    const height = (scroller.clientHeight - 2 * GAP) / size.height / PIXELS_PER_POINT;
    const fits = { auto: Math.min(width, LARGEST_AUTOMATIC_ZOOM), width, whole: Math.min(width, height) };
    this.#zoom = Math.max(0.05, Number(choice) || fits[/** @type {keyof fits} */ (choice)]);
    const down = scroller.scrollTop && (scroller.scrollTop - box.offsetTop) / box.offsetHeight;
    const across = (scroller.scrollLeft + scroller.clientWidth / 2) / scroller.scrollWidth;
    scroller.style.setProperty("--scale", `${this.#zoom * PIXELS_PER_POINT}`);
    scroller.scrollTop &&= box.offsetTop + down * box.offsetHeight;
    scroller.scrollLeft = across * scroller.scrollWidth - scroller.clientWidth / 2;
  }
}
