/** Where a query matches the text of a page, and the marks that show it. @module */

import { svgElement } from "./layers.js";

/**
 * Lines of Korean break within words, so spaces and line ends count for nothing in a search, nor does case.
 * @param {string} text
 */
export const folded = (text) =>
  Array.from(text, (char) => char.normalize("NFKD").toLowerCase())
    .join("")
    .replace(/\s/g, "");

/**
 * Where `query` starts in `text`, both folded. A match does not end within a syllable: 하 is not found in 한.
 * @param {string} text
 * @param {string} query
 */
export function matchesIn(text, query) {
  const starts = [];
  for (let at = query ? text.indexOf(query) : -1; at >= 0; at = text.indexOf(query, at + query.length)) {
    if (!/[\u1160-\u11ff]/.test(text.charAt(at + query.length))) starts.push(at);
  }
  return starts;
}

/**
 * Marks the matches in a text layer, and returns the first mark of the one whose index is `current`.
 * @param {SVGElement} layer
 * @param {string} query
 * @param {number} current
 */
export function markMatches(layer, query, current) {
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
