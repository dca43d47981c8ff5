/**
 * `<jopan-viewer>`, which shows the pages of a {@link Source}.
 *
 * This file imports nothing and needs no build step, because the server's page embeds it too. Whoever uses it
 * sets the element's `opener`, which decides where documents are laid out.
 *
 * @module
 */

/**
 * @typedef {{ width: number, height: number, warnings?: Warning[] }} Size In points.
 * @typedef {{ code: string, page?: number | null, message: string }} Warning
 *
 * @typedef {object} Source An open document. Pages count from 1.
 * @property {() => AsyncIterable<Size[]>} sizes The size of every page, in as many batches as layout takes.
 * @property {(page: number) => Promise<{ svg: string, warnings?: Warning[] }>} svg
 * @property {(page: number) => Promise<string>} [text] For finding. Without it, each page's SVG is asked for.
 * @property {() => Promise<{ pdf: Blob, warnings?: Warning[] }>} pdf
 * @property {Warning[]} [warnings] Those that are known on opening.
 * @property {() => void} [close]
 *
 * @callback Opener Rejects with an error whose `code` is one of jopan's, such as `password-needed`.
 * @param {File} file
 * @param {{ password?: string, signal: AbortSignal }} options The signal fires when the file is no longer shown.
 * @returns {Promise<Source>}
 */

const ENGLISH = {
  open: "Open",
  invitation: "Drop a Hangul document here, or choose one.",
  choose: "Choose a file",
  opening: "Opening…",
  pages: "Pages",
  page: "Page {0}",
  pageNumber: "Page number",
  zoom: "Zoom",
  zoomIn: "Zoom in",
  zoomOut: "Zoom out",
  auto: "Automatic",
  width: "Fit width",
  whole: "Whole page",
  find: "Find",
  previous: "Previous match",
  next: "Next match",
  noMatch: "Not found",
  print: "Print",
  printing: "Preparing page {0} of {1}…",
  save: "Save as PDF",
  saving: "Making the PDF…",
  password: "Password",
  warnings: "Warnings: {0}",
  "error:password-needed": "This document needs a password.",
  "error:wrong-password": "The password is wrong.",
  "error:not-hangul": "This is not a Hangul document.",
  "error:damaged": "The file is damaged.",
  "error:unknown-encryption": "The document's encryption is not supported.",
  "error:drm": "The document is locked by DRM.",
  "error:limit": "The document is too large or too complex.",
  "error:timeout": "The document takes too long.",
  error: "The document cannot be shown.",
  "warning:damaged": "Damaged",
  "warning:unsupported": "Not supported",
  "warning:linked": "In another file",
  "warning:missing-glyph": "Missing character",
  "warning:off-page": "Off the paper",
  warning: "Left out",
};

/** @type {typeof ENGLISH} */
const KOREAN = {
  open: "열기",
  invitation: "한글 문서를 여기에 끌어다 놓거나 파일을 선택하세요.",
  choose: "파일 선택",
  opening: "여는 중…",
  pages: "문서",
  page: "{0}쪽",
  pageNumber: "쪽 번호",
  zoom: "배율",
  zoomIn: "확대",
  zoomOut: "축소",
  auto: "자동",
  width: "폭 맞춤",
  whole: "쪽 맞춤",
  find: "찾기",
  previous: "이전 찾기",
  next: "다음 찾기",
  noMatch: "결과 없음",
  print: "인쇄",
  printing: "{1}쪽 중 {0}쪽 준비 중…",
  save: "PDF로 저장",
  saving: "PDF 만드는 중…",
  password: "암호",
  warnings: "경고 {0}건",
  "error:password-needed": "암호가 필요한 문서입니다.",
  "error:wrong-password": "암호가 맞지 않습니다.",
  "error:not-hangul": "한글 문서가 아닙니다.",
  "error:damaged": "파일이 손상되었습니다.",
  "error:unknown-encryption": "지원하지 않는 방식으로 암호화된 문서입니다.",
  "error:drm": "DRM으로 보호된 문서입니다.",
  "error:limit": "문서가 너무 크거나 복잡합니다.",
  "error:timeout": "문서를 처리하는 데 시간이 너무 오래 걸립니다.",
  error: "문서를 표시할 수 없습니다.",
  "warning:damaged": "손상됨",
  "warning:unsupported": "지원하지 않음",
  "warning:linked": "외부 파일",
  "warning:missing-glyph": "없는 글자",
  "warning:off-page": "용지 벗어남",
  warning: "생략됨",
};

const STYLE = `
  :host { display: flex; flex-direction: column; height: 40rem; color-scheme: light dark;
    font: 14px/1.4 system-ui, sans-serif; color: CanvasText; background: light-dark(#e4e7eb, #1d1f23); }
  :host([hidden]), [hidden] { display: none !important; }
  * { box-sizing: border-box; }
  :focus-visible { outline: 2px solid #2f6fde; outline-offset: -2px; }
  button, input, select { height: 2.25rem; padding: 0 .6rem; border: 1px solid #8888; border-radius: .3rem;
    font: inherit; color: inherit; background: Canvas; }
  button { min-width: 2.25rem; white-space: nowrap; cursor: pointer; }
  button:hover { background: light-dark(#eef1f5, #33373d); }
  /* Phones zoom in on a field whose text is smaller. */
  @media (pointer: coarse) { input { font-size: 16px; } }
  #bar, #warnings, #status { padding: .4rem .5rem; background: Canvas; border-bottom: 1px solid #8886; }
  #bar, #bar > *, #unlock { display: flex; align-items: center; gap: .25rem; white-space: nowrap; }
  #bar { flex-wrap: wrap; justify-content: space-between; gap: .4rem .75rem; container-type: inline-size; }
  #number { width: 3.2rem; padding: 0 .3rem; text-align: center; }
  #finder { flex: 1 1 9rem; max-width: 24rem; }
  #query, #password { flex: 1; width: 3rem; }
  @container (width < 36rem) { #finder:has(#query:not(:placeholder-shown)) { flex-basis: 100%; max-width: none; } }
  #status:empty { padding: 0; border: 0; }
  #status.error { color: light-dark(#b3261e, #f2a39d); overflow-wrap: anywhere; }
  #warnings { background: light-dark(#fff6dc, #3b3320); }
  #warnings summary { cursor: pointer; }
  #warnings ul { max-height: 9rem; margin: .3rem 0 0; padding-left: 1.2rem; overflow: auto;
    overflow-wrap: anywhere; }
  #unlock { width: min(100%, 24rem); margin: 0 auto; padding: 2rem 1rem 0; }
  #welcome { margin: auto; padding: 1rem; overflow: auto; text-align: center; font-size: 1rem; word-break: keep-all; }
  :host([dragging]) { outline: 3px dashed #2f6fde; outline-offset: -3px; }
  #pages { position: relative; flex: 1; overflow: auto; overflow-anchor: none; scrollbar-gutter: stable; }
  .page { position: relative; margin: 8px auto; background: white; box-shadow: 0 1px 4px #0005; contain: strict;
    width: calc(var(--width) * var(--scale) * 1px); height: calc(var(--height) * var(--scale) * 1px); }
  .page > * { position: absolute; width: 100%; height: 100%; }
  .page img { user-select: none; pointer-events: none; }
  .page text { fill-opacity: 0; white-space: pre; cursor: text; }
  .page ::selection { background: #2f6fde55; }
  .match { fill: #ffd60066; pointer-events: none; }
  .match.current { fill: #ff7a0088; }`;

const MARKUP = `
  <div id="bar" part="toolbar" tabindex="-1" hidden>
    <div>
      <button id="open" data-text="open"></button>
      <button id="print" data-text="print"></button>
      <button id="save" data-text="save"></button>
    </div>
    <div><input id="number" inputmode="numeric" autocomplete="off" data-label="pageNumber"><span id="count"></span></div>
    <div>
      <button id="out" data-label="zoomOut">−</button>
      <select id="zoom" data-label="zoom">
        <option value="auto" data-text="auto"></option>
        <option value="width" data-text="width"></option>
        <option value="whole" data-text="whole"></option>
      </select>
      <button id="in" data-label="zoomIn">+</button>
    </div>
    <div id="finder" role="search">
      <input id="query" type="search" enterkeyhint="search" data-label="find">
      <span id="found" role="status"></span>
      <button id="previous" data-label="previous" hidden>↑</button>
      <button id="next" data-label="next" hidden>↓</button>
    </div>
  </div>
  <div id="status" role="status"></div>
  <details id="warnings" hidden><summary></summary><ul tabindex="0"></ul></details>
  <form id="unlock" hidden>
    <input id="password" type="password" autocomplete="off" required data-label="password">
    <button data-text="open"></button>
  </form>
  <div id="welcome" tabindex="-1">
    <p data-text="invitation"></p><button id="choose" data-text="choose"></button><slot></slot>
  </div>
  <div id="pages" part="pages" role="region" tabindex="0" data-label="pages" hidden></div>
  <input id="file" type="file" accept=".hwp,.hwpx,.hml,.hwpml,.hwt,.hwtx" hidden>`;

const SVG = "http://www.w3.org/2000/svg";
const PIXELS_PER_POINT = 96 / 72;
const ZOOMS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];
/** The automatic zoom fits the width, up to this. */
const LARGEST_AUTOMATIC_ZOOM = 1.25;
/** Around a page, in pixels. */
const GAP = 8;

/**
 * Lines of Korean break within words, so spaces and line ends count for nothing in a search, nor does case.
 * @param {string} text
 */
const folded = (text) =>
  Array.from(text, (char) => char.normalize("NFKD").toLowerCase())
    .join("")
    .replace(/\s/g, "");

/**
 * Where `query` starts in `text`, both folded. A match does not end within a syllable: 하 is not found in 한.
 * @param {string} text
 * @param {string} query
 */
function matchesIn(text, query) {
  const starts = [];
  for (let at = query ? text.indexOf(query) : -1; at >= 0; at = text.indexOf(query, at + query.length)) {
    if (!/[\u1160-\u11ff]/.test(text.charAt(at + query.length))) starts.push(at);
  }
  return starts;
}

/**
 * @param {string} name
 * @param {Record<string, string | number | null>} attributes
 */
function svgElement(name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) if (value !== null) element.setAttribute(key, `${value}`);
  return element;
}

/**
 * A page's transparent text and its links to the web, to lay over its picture. Only these attributes are taken
 * from the file, so nothing in it can run.
 * @param {string} svg
 */
function textLayer(svg) {
  const file = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  /** @type {(from: Element, ...names: string[]) => SVGElement} */
  const copy = (from, ...names) =>
    svgElement(from.localName, Object.fromEntries(names.map((name) => [name, from.getAttribute(name)])));
  const layer = svgElement("svg", { viewBox: file.getAttribute("viewBox") });
  for (const line of file.querySelectorAll("text")) {
    layer.appendChild(copy(line, "x", "y", "font-size", "transform")).textContent = line.textContent;
  }
  for (const area of file.querySelectorAll("a > rect")) {
    const href = area.parentElement?.getAttribute("xlink:href") ?? "";
    if (!/^(https?|mailto):/i.test(href)) continue;
    const link = svgElement("a", { href, target: "_blank", rel: "noreferrer", "aria-label": href, "fill-opacity": 0 });
    layer.appendChild(link).append(copy(area, "x", "y", "width", "height"));
  }
  return layer;
}

/**
 * Marks the matches in a text layer, and returns the first mark of the one whose index is `current`.
 * @param {SVGElement} layer
 * @param {string} query
 * @param {number} current
 */
function markMatches(layer, query, current) {
  for (const mark of layer.querySelectorAll(".match")) mark.remove();
  if (!query) return null;
  let text = "";
  /** @type {{ line: Element, left: number, right: number, size: number }[]} One for each unit of the text. */
  const places = [];
  for (const line of layer.querySelectorAll("text")) {
    const starts = (line.getAttribute("x") ?? "").split(/[ ,]+/).map(Number);
    const size = Number(line.getAttribute("font-size"));
    Array.from(line.textContent ?? "").forEach((char, index) => {
      const left = starts[index];
      const right = starts[index + 1] > left ? starts[index + 1] : left + (char < "\u1100" ? 0.6 : 1) * size;
      text += folded(char);
      while (places.length < text.length) places.push({ line, left, right, size });
    });
  }
  matchesIn(text, query).forEach((start, index) => {
    const match = places.slice(start, start + query.length);
    for (const line of new Set(match.map((place) => place.line))) {
      const part = match.filter((place) => place.line === line);
      const [x, size] = [Math.min(...part.map((place) => place.left)), part[0].size];
      const width = Math.max(...part.map((place) => place.right)) - x;
      const box = { x, y: Number(line.getAttribute("y")) - 0.95 * size, width, height: 1.2 * size };
      const kind = index === current ? "match current" : "match";
      layer.append(svgElement("rect", { ...box, class: kind, transform: line.getAttribute("transform") }));
    }
  });
  return layer.querySelector(".current");
}

/**
 * As an image, an SVG file is drawn faster than as elements, and can run nothing. The caller revokes its address.
 * @param {string} svg
 * @param {HTMLImageElement} image
 */
function loadPicture(svg, image) {
  image.alt = "";
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  return new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () => reject(new Error("the browser cannot draw the page"));
  });
}

/** The pages of one document: a box for each, and a picture in those that are near the window. */
class Pages {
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

  /**
   * Prints from a frame of its own, so that each page has its paper's size and nothing of the web page shows.
   * @param {HTMLIFrameElement} frame
   * @param {(page: number) => void} onProgress
   */
  async print(frame, onProgress) {
    await this.complete;
    const view = /** @type {Window & typeof globalThis} */ (frame.contentWindow);
    const rules = new Set([
      "body { margin: 0 } img { display: block; break-after: page } img:last-child { break-after: auto }",
    ]);
    for (const [place, { size }] of this.list.entries()) {
      onProgress(place + 1);
      const image = view.document.body.appendChild(view.document.createElement("img"));
      const paper = (image.className = `paper-${Math.round(size.width)}-${Math.round(size.height)}`);
      rules.add(`@page ${paper} { size: ${size.width}pt ${size.height}pt; margin: 0 }`);
      // A picture as high as the paper may be rounded onto a second sheet.
      rules.add(
        `.${paper} { page: ${paper}; width: ${size.width}pt; height: ${size.height - 1}pt; object-fit: cover }`,
      );
      await loadPicture(await this.svg(place + 1), image);
    }
    const sheet = new view.CSSStyleSheet();
    sheet.replaceSync([...rules].join("\n"));
    view.document.adoptedStyleSheets = [sheet];
    view.print();
  }
}

/**
 * Attributes: `src`, the address of a document, and `lang`, which is otherwise the page's or the browser's.
 * Events: `load` when all pages are laid out, and `error`.
 */
export class JopanViewer extends HTMLElement {
  static observedAttributes = ["src", "lang"];
  /** @type {Opener | undefined} For the elements that have no `opener` of their own. */
  static opener;
  /** @type {Opener | undefined} It may have been set before this class was defined. */
  opener = Reflect.get(this, "opener");

  #root = this.attachShadow({ mode: "open" });
  #words = ENGLISH;
  #shown = new AbortController();
  /** @type {File | undefined} */
  #file;
  /** @type {Pages | undefined} */
  #pages;
  /** @type {Map<string, Warning>} */
  #warnings = new Map();
  /** @type {{ query: string, matches: [page: number, index: number][], current: number, isDone: boolean }} */
  #search = { query: "", matches: [], current: -1, isDone: true };
  #zoom = 1;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.#root.adoptedStyleSheets = [sheet];
    this.#root.innerHTML = MARKUP;
    this.#part("zoom").append(...ZOOMS.map((zoom) => new Option(`${zoom * 100}%`, `${zoom}`)));
    this.#listenToControls();
    this.#listenToDrops();
    this.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#applyZoom()).observe(this.#part("pages"));
  }

  connectedCallback() {
    this.#translate();
  }

  disconnectedCallback() {
    // An element that is only moved is back by then.
    queueMicrotask(() => this.isConnected || this.close());
  }

  /** @type {(name: string, old: string | null, value: string | null) => void} */
  attributeChangedCallback(name, _, value) {
    if (name === "lang") this.#translate();
    else if (value) this.#download(value);
    else this.close();
  }

  /** How many pages have been laid out. */
  get pageCount() {
    return this.#pages?.list.length ?? 0;
  }

  /** The page in view, from 1. */
  get page() {
    return this.#pages?.current ?? 0;
  }

  set page(page) {
    this.#pages?.reveal(page);
  }

  /**
   * Shows a file. It settles when all pages are laid out, or when the viewer has said why they cannot be.
   * @param {File} file
   * @param {string} [password]
   */
  async open(file, password) {
    const { signal, fail } = this.#begin();
    this.#file = file;
    try {
      const opener = this.opener ?? JopanViewer.opener;
      if (!opener) throw new Error("the viewer has no opener");
      const source = await opener(file, { password, signal });
      if (signal.aborted) return source.close?.();
      signal.addEventListener("abort", () => source.close?.());
      this.#pages = new Pages(source, this.#part("pages"), signal, { warn: (found) => this.#warn(found), fail });
      this.#warn(source.warnings);
      await (this.#pages.complete = this.#addPages(this.#pages));
      this.dispatchEvent(new Event("load"));
    } catch (error) {
      fail(error);
    }
  }

  /** Lets go of the document. */
  close() {
    this.#shown.abort();
    this.#shown = new AbortController();
    this.#file = this.#pages = undefined;
    this.#warnings.clear();
    this.#part("warnings").hidden = true;
    this.#part("pages").replaceChildren();
    this.#removePrintFrame();
    this.#part("query").value = this.#part("password").value = "";
    this.#find();
    this.#say("");
    this.#show("welcome");
  }

  /** Prints every page. */
  print() {
    return this.#work("print", async (pages) => {
      this.#removePrintFrame();
      const frame = Object.assign(document.createElement("iframe"), { tabIndex: -1, ariaHidden: "true" });
      frame.style.cssText = "position: absolute; width: 0; height: 0; border: 0";
      await new Promise((resolve) => this.#root.append(Object.assign(frame, { onload: resolve })));
      await pages.print(frame, (page) => this.#say(this.#word("printing", page, pages.list.length)));
    });
  }

  /** Hands the browser a PDF file to save. */
  savePdf() {
    return this.#work("save", async (pages) => {
      this.#say(this.#word("saving"));
      const { pdf, warnings } = await pages.source.pdf();
      pages.signal.throwIfAborted();
      this.#warn(warnings);
      const [href, download] = [
        URL.createObjectURL(pdf),
        `${this.#file?.name.replace(/\.[^.]*$/, "") || "document"}.pdf`,
      ];
      Object.assign(document.createElement("a"), { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }

  /** @type {(id: string) => HTMLInputElement} The widest of the parts' types. */
  #part(id) {
    return /** @type {HTMLInputElement} */ (this.#root.getElementById(id));
  }

  /** @type {(key: string, ...values: number[]) => string} An unknown `kind:code` gives the word for its kind. */
  #word(key, ...values) {
    const words = /** @type {Record<string, string>} */ (this.#words);
    return (words[key] ?? words[key.split(":")[0]]).replace(/\{(\d)\}/g, (_, place) => `${values[place]}`);
  }

  #translate() {
    const language = this.closest("[lang]")?.getAttribute("lang") || navigator.language;
    this.#words = /^ko\b/i.test(language) ? KOREAN : ENGLISH;
    for (const element of this.#root.querySelectorAll("[data-text]")) {
      element.textContent = this.#word(element.getAttribute("data-text") ?? "");
    }
    for (const element of this.#root.querySelectorAll("[data-label]")) {
      const label = (element.ariaLabel = this.#word(element.getAttribute("data-label") ?? ""));
      if (element.matches("button")) element.setAttribute("title", label);
      if (element.matches("#query, #password")) element.setAttribute("placeholder", label);
    }
    this.#listWarnings();
  }

  #listenToControls() {
    const part = (/** @type {string} */ id) => this.#part(id);
    part("open").onclick = part("choose").onclick = () => part("file").click();
    part("file").onchange = () => {
      const file = part("file").files?.[0];
      part("file").value = "";
      if (file) this.open(file);
    };
    part("unlock").onsubmit = (event) => {
      event.preventDefault();
      if (this.#file) this.open(this.#file, part("password").value);
    };
    part("print").onclick = () => this.print();
    part("save").onclick = () => this.savePdf();
    part("pages").onscroll = () => this.#root.activeElement === part("number") || this.#showPageNumber();
    part("number").onfocus = () => part("number").select();
    part("number").onchange = () => {
      this.page = parseInt(part("number").value);
      this.#showPageNumber();
    };
    part("zoom").onchange = () => this.#applyZoom();
    part("in").onclick = () => this.#stepZoom(1);
    part("out").onclick = () => this.#stepZoom(-1);
    part("query").oninput = () => this.#find();
    part("next").onclick = () => this.#stepMatch(1);
    part("previous").onclick = () => this.#stepMatch(-1);
  }

  #listenToDrops() {
    for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
      this.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        this.toggleAttribute("dragging", type === "dragover");
        if (type === "drop" && event.dataTransfer.files[0]) this.open(event.dataTransfer.files[0]);
      });
    }
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.isComposing || event.altKey) return;
    const [focused, step] = [this.#root.activeElement?.id, event.shiftKey ? -1 : 1];
    // With a Korean layout, `key` may be a jamo.
    const key = /^[ㄱ-ㅣ]$/.test(event.key) ? event.code.slice(-1).toLowerCase() : event.key;
    const zooming = { "+": () => this.#stepZoom(1), "=": () => this.#stepZoom(1), "-": () => this.#stepZoom(-1) };
    const isTurning = focused === "pages" && this.#part("pages").scrollWidth <= this.#part("pages").clientWidth;
    /** @type {Record<string, () => unknown>} */
    const actions =
      event.ctrlKey || event.metaKey
        ? {
            ...zooming,
            0: () => this.#applyZoom("auto"),
            f: () => (this.#part("query").focus(), this.#part("query").select()),
            g: () => this.#stepMatch(1),
            G: () => this.#stepMatch(-1),
            o: () => this.#part("file").click(),
            p: () => this.print(),
            s: () => this.savePdf(),
          }
        : {
            ...(focused === "pages" && zooming),
            ...(focused === "query" && { Enter: () => this.#stepMatch(step) }),
            ...(isTurning && { ArrowLeft: () => this.page--, ArrowRight: () => this.page++ }),
            F3: () => this.#stepMatch(step),
            Escape: () => this.#part("pages").focus(),
          };
    if (!Object.hasOwn(actions, key) || (!this.#pages && key !== "o")) return;
    event.preventDefault();
    actions[key]();
  }

  /** Clears the viewer for the next document. What goes wrong with that is shown only while it is the latest. */
  #begin() {
    const hadFocus = this.matches(":focus-within");
    this.close();
    this.#say(this.#word("opening"));
    if (hadFocus) this.#part("choose").focus();
    const { signal } = this.#shown;
    return { signal, fail: (/** @type {unknown} */ error) => void (signal.aborted || this.#fail(error)) };
  }

  /** @param {string} address */
  async #download(address) {
    const { signal, fail } = this.#begin();
    try {
      const response = await fetch(address, { signal });
      if (!response.ok) throw new Error(`${address}: HTTP ${response.status}`);
      const name = new URL(response.url).pathname.replace(/.*\//, "").replace(/(%[\da-f]{2})+/gi, decodedOrKept);
      await this.open(new File([await response.blob()], name));
    } catch (error) {
      fail(error);
    }
  }

  /** @param {Pages} pages */
  async #addPages(pages) {
    for await (const sizes of pages.source.sizes()) {
      pages.signal.throwIfAborted();
      const isFirst = pages.list.length === 0;
      for (const size of sizes) pages.add(size).ariaLabel = this.#word("page", pages.list.length);
      this.#part("count").textContent = `/ ${pages.list.length}…`;
      this.#warn(sizes.flatMap((size) => size.warnings ?? []));
      if (!isFirst) continue;
      const mayFocus = this.matches(":focus-within") || document.activeElement === document.body;
      this.#say("");
      this.#show("bar", "pages");
      this.#applyZoom();
      this.#showPageNumber();
      if (mayFocus) this.#part("pages").focus({ preventScroll: true });
    }
    pages.signal.throwIfAborted();
    this.#part("count").textContent = `/ ${pages.list.length}`;
  }

  /** @type {(button: string, work: (pages: Pages) => Promise<void>) => Promise<void>} */
  async #work(button, work) {
    const pages = this.#pages;
    if (!pages || this.#part(button).ariaBusy) return;
    this.#part(button).ariaBusy = "true";
    await work(pages).then(
      () => this.#say(""),
      (error) => pages.listener.fail(error),
    );
    this.#part(button).ariaBusy = null;
  }

  /** The frame stays until the next one or the next document, because not every browser tells when printing is over. */
  #removePrintFrame() {
    const frame = this.#root.querySelector("iframe");
    for (const image of frame?.contentDocument?.images ?? []) URL.revokeObjectURL(image.src);
    frame?.remove();
  }

  /** @param {string[]} ids */
  #show(...ids) {
    for (const id of ["bar", "welcome", "unlock", "pages"]) this.#part(id).hidden = !ids.includes(id);
  }

  /** @param {string} text */
  #say(text, kind = "") {
    Object.assign(this.#part("status"), { textContent: text, className: kind });
  }

  /** @param {unknown} error */
  #fail(error) {
    const { code, message } = Object(error);
    const isLocked = code === "password-needed" || code === "wrong-password";
    const [name, cause] = [this.#file ? `${this.#file.name}: ` : "", isLocked ? "" : ` (${message})`];
    this.#say(name + this.#word(`error:${code}`) + cause, code === "password-needed" ? "" : "error");
    if (isLocked) {
      this.#show("unlock", "welcome");
      this.#part("password").focus();
    }
    this.dispatchEvent(new ErrorEvent("error", { error, message }));
  }

  /** @param {Warning[]} warnings */
  #warn(warnings = []) {
    const known = this.#warnings.size;
    for (const warning of warnings) this.#warnings.set(`${warning.page ?? 0} ${warning.message}`, warning);
    if (this.#warnings.size > known) this.#listWarnings();
  }

  #listWarnings() {
    const warnings = [...this.#warnings.values()].sort((a, b) => (a.page ?? 0) - (b.page ?? 0));
    const items = warnings.map(({ code, page, message }) => {
      const textContent = `${page ? `${this.#word("page", page)} · ` : ""}${this.#word(`warning:${code}`)}: ${message}`;
      return Object.assign(document.createElement("li"), { textContent });
    });
    const [summary, list] = this.#part("warnings").children;
    summary.textContent = this.#word("warnings", items.length);
    list.replaceChildren(...items);
    this.#part("warnings").hidden = items.length === 0;
  }

  #showPageNumber() {
    this.#part("number").value = `${this.page}`;
  }

  /** @param {number} step */
  #stepZoom(step) {
    const isBeyond = (/** @type {number} */ zoom) => (zoom - this.#zoom) * step > 0.01;
    const next = step > 0 ? ZOOMS.find(isBeyond) : ZOOMS.findLast(isBeyond);
    if (next) this.#applyZoom(`${next}`);
  }

  /** The line at the top of the window stays there. */
  #applyZoom(choice = this.#part("zoom").value) {
    const [scroller, pages] = [this.#part("pages"), this.#pages?.list];
    if (!pages?.length || !scroller.clientWidth) return;
    this.#part("zoom").value = choice;
    const { box, size } = pages[this.page - 1];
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

  /** Reads the pages in order, and goes to the first match from the page in view on as soon as it is found. */
  async #find() {
    const [pages, query, from] = [this.#pages, folded(this.#part("query").value), this.page];
    if (query === this.#search.query) return;
    const search = (this.#search = { query, matches: [], current: -1, isDone: !query });
    const matches = this.#search.matches;
    pages?.mark(query);
    this.#showMatchCount();
    if (!pages || !query) return;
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
    if (search === this.#search) this.#stepMatch(search.current < 0 ? 1 : 0);
  }

  /** @param {number} step */
  #stepMatch(step) {
    const { matches, current } = this.#search;
    if (step && matches.length > 0) this.#goToMatch((current + step + matches.length) % matches.length);
    this.#showMatchCount();
  }

  /** @param {number} index */
  #goToMatch(index) {
    this.#search.current = index;
    this.#pages?.mark(this.#search.query, ...this.#search.matches[index]);
  }

  #showMatchCount() {
    const { query, matches, current, isDone } = this.#search;
    const count = `${current + 1}/${matches.length}${isDone ? "" : "…"}`;
    this.#part("found").textContent = query && (isDone && matches.length === 0 ? this.#word("noMatch") : count);
    this.#part("previous").hidden = this.#part("next").hidden = matches.length === 0;
  }
}

/**
 * Old Korean sites have addresses in CP949, which do not decode.
 * @param {string} escapes
 */
function decodedOrKept(escapes) {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

if (!customElements.get("jopan-viewer")) customElements.define("jopan-viewer", JopanViewer);
