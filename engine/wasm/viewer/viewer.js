/**
 * `<jopan-viewer>`, which shows the pages of a {@link Source}.
 *
 * This file imports only the folder `parts`, and needs no build step, because the server's page embeds both too.
 * Whoever uses it sets the element's `opener`, which decides where documents are laid out.
 *
 * @module
 */

import { Finder } from "./parts/finder.js";
import { build } from "./parts/markup.js";
import { Pages } from "./parts/pages.js";
import { print, removePrintFrame } from "./parts/print.js";
import { WarningList } from "./parts/warnings.js";
import { Words } from "./parts/words.js";
import { Zoom } from "./parts/zoom.js";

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
  #part = build(this.#root);
  #words = new Words();
  #shown = new AbortController();
  /** @type {File | undefined} */
  #file;
  /** @type {Pages | undefined} */
  #pages;
  #warnings = new WarningList(this.#part("warnings"), this.#words);
  #finder = new Finder(this.#part, () => this.#pages, this.#words);
  #zoom = new Zoom(this.#part, () => this.#pages);

  constructor() {
    super();
    this.#listenToControls();
    this.#listenToDrops();
    this.addEventListener("keydown", (event) => this.#press(event));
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
      this.#pages = new Pages(source, this.#part("pages"), signal, {
        warn: (found) => this.#warnings.add(found),
        fail,
      });
      this.#warnings.add(source.warnings);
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
    this.#part("pages").replaceChildren();
    removePrintFrame(this.#root);
    this.#part("password").value = "";
    this.#finder.clear();
    this.#say("");
    this.#show("welcome");
  }

  /** Prints every page. */
  print() {
    return this.#work("print", (pages) =>
      print(pages, this.#root, (page) => this.#say(this.#words.get("printing", page, pages.list.length))),
    );
  }

  /** Hands the browser a PDF file to save. */
  savePdf() {
    return this.#work("save", async (pages) => {
      this.#say(this.#words.get("saving"));
      const { pdf, warnings } = await pages.source.pdf();
      pages.signal.throwIfAborted();
      this.#warnings.add(warnings);
      const [href, download] = [
        URL.createObjectURL(pdf),
        `${this.#file?.name.replace(/\.[^.]*$/, "") || "document"}.pdf`,
      ];
      Object.assign(document.createElement("a"), { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }

  #translate() {
    const language = this.closest("[lang]")?.getAttribute("lang") || navigator.language;
    this.#words.translate(this.#root, language);
    this.#warnings.show();
  }

  #listenToControls() {
    const part = this.#part;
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
    const zooming = { "+": () => this.#zoom.step(1), "=": () => this.#zoom.step(1), "-": () => this.#zoom.step(-1) };
    const isTurning = focused === "pages" && this.#part("pages").scrollWidth <= this.#part("pages").clientWidth;
    /** @type {Record<string, () => unknown>} */
    const actions =
      event.ctrlKey || event.metaKey
        ? {
            ...zooming,
            0: () => this.#zoom.apply("auto"),
            f: () => this.#finder.focus(),
            g: () => this.#finder.step(1),
            G: () => this.#finder.step(-1),
            o: () => this.#part("file").click(),
            p: () => this.print(),
            s: () => this.savePdf(),
          }
        : {
            ...(focused === "pages" && zooming),
            ...(focused === "query" && { Enter: () => this.#finder.step(step) }),
            ...(isTurning && { ArrowLeft: () => this.page--, ArrowRight: () => this.page++ }),
            F3: () => this.#finder.step(step),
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
    this.#say(this.#words.get("opening"));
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
      for (const size of sizes) pages.add(size).ariaLabel = this.#words.get("page", pages.list.length);
      this.#part("count").textContent = `/ ${pages.list.length}…`;
      this.#warnings.add(sizes.flatMap((size) => size.warnings ?? []));
      if (!isFirst) continue;
      const mayFocus = this.matches(":focus-within") || document.activeElement === document.body;
      this.#say("");
      this.#show("bar", "pages");
      this.#zoom.apply();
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
    this.#say(name + this.#words.get(`error:${code}`) + cause, code === "password-needed" ? "" : "error");
    if (isLocked) {
      this.#show("unlock", "welcome");
      this.#part("password").focus();
    }
    this.dispatchEvent(new ErrorEvent("error", { error, message }));
  }

  #showPageNumber() {
    this.#part("number").value = `${this.page}`;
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
