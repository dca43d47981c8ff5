/** The two layers of a page, both made from its SVG file: a picture, and text over it. @module */

const SVG = "http://www.w3.org/2000/svg";

/**
 * @param {string} name
 * @param {Record<string, string | number | null>} attributes
 */
export function svgElement(name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) if (value !== null) element.setAttribute(key, `${value}`);
  return element;
}

/**
 * A page's transparent text and its links to the web, to lay over its picture. Only these attributes are taken
 * from the file, so nothing in it can run.
 * @param {string} svg
 */
export function textLayer(svg) {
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
 * As an image, an SVG file is drawn faster than as elements, and can run nothing. The caller revokes its address.
 * @param {string} svg
 * @param {HTMLImageElement} image
 */
export function loadPicture(svg, image) {
  image.alt = "";
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  return new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () => reject(new Error("the browser cannot draw the page"));
  });
}
