/** Printing. @module */

import { loadPicture } from "./layers.js";

/**
 * Prints from a frame of its own, so that each page has its paper's size and nothing of the web page shows.
 * @param {import("./pages.js").Pages} pages
 * @param {ShadowRoot} root Where the frame goes.
 * @param {(page: number) => void} onProgress
 */
export async function print(pages, root, onProgress) {
  removePrintFrame(root);
  const frame = Object.assign(document.createElement("iframe"), { tabIndex: -1, ariaHidden: "true" });
  frame.style.cssText = "position: absolute; width: 0; height: 0; border: 0";
  await new Promise((resolve) => root.append(Object.assign(frame, { onload: resolve })));
  await pages.complete;
  const view = /** @type {Window & typeof globalThis} */ (frame.contentWindow);
  const rules = new Set([
    "body { margin: 0 } img { display: block; break-after: page } img:last-child { break-after: auto }",
  ]);
  for (const [place, { size }] of pages.list.entries()) {
    onProgress(place + 1);
    const image = view.document.body.appendChild(view.document.createElement("img"));
    const paper = (image.className = `paper-${Math.round(size.width)}-${Math.round(size.height)}`);
    rules.add(`@page ${paper} { size: ${size.width}pt ${size.height}pt; margin: 0 }`);
    // A picture as high as the paper may be rounded onto a second sheet.
    rules.add(`.${paper} { page: ${paper}; width: ${size.width}pt; height: ${size.height - 1}pt; object-fit: cover }`);
    await loadPicture(await pages.svg(place + 1), image);
  }
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync([...rules].join("\n"));
  view.document.adoptedStyleSheets = [sheet];
  view.print();
}

/**
 * The frame stays until the next one or the next document, because not every browser tells when printing is over.
 * @param {ShadowRoot} root
 */
export function removePrintFrame(root) {
  const frame = root.querySelector("iframe");
  for (const image of frame?.contentDocument?.images ?? []) URL.revokeObjectURL(image.src);
  frame?.remove();
}
