/** The controls of the viewer, and how they look. @module */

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

/**
 * @callback Part Finds a control by its id.
 * @param {string} id
 * @returns {HTMLInputElement} The widest of the controls' types.
 */

/**
 * Fills a shadow root with the controls.
 * @param {ShadowRoot} root
 * @returns {Part}
 */
export function build(root) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  root.adoptedStyleSheets = [sheet];
  root.innerHTML = MARKUP;
  return (id) => /** @type {HTMLInputElement} */ (root.getElementById(id));
}
