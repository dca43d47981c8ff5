/**
 * Times opening a document and rendering page 1 as SVG, with the npm package and with `@rhwp/core`, and adds up what
 * a browser would fetch for that page.
 *
 *     node benches/node.mjs FOLDER/node_modules/@rhwp/core FILE...
 *
 * @module
 */

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import zlib from "node:zlib";

/** Each engine gets this many processes for a document, in turns, and repeats the work so often in each. */
const [PROCESSES, REPEATS] = [9, 10];

/** @type {Record<string, (peer: string) => Promise<(bytes: Uint8Array) => Promise<string>>>} */
const ENGINES = {
  async jopan() {
    const { open } = await import("../engine/wasm/js/index.js");
    return async (bytes) => {
      const document = await open(bytes);
      const svg = document.page(1).toSvg().text();
      document.close();
      return svg;
    };
  },
  async rhwp(peer) {
    const rhwp = await import(
      pathToFileURL(path.resolve(peer, "rhwp.js")).href
    );
    await rhwp.default({
      module_or_path: fs.readFileSync(path.join(peer, "rhwp_bg.wasm")),
    });
    return async (bytes) => {
      const document = new rhwp.HwpDocument(bytes);
      const svg = document.renderPageSvg(0);
      document.free();
      return svg;
    };
  },
};

/**
 * Milliseconds by the clock. With `CLOCK=cpu`, those for which Linux has run this thread: on a busy machine, they
 * leave out the waiting, but also what other threads compile meanwhile.
 */
function now() {
  if (process.env.CLOCK !== "cpu") return performance.now();
  // This has Linux bring the count up to date, which it otherwise does every few milliseconds.
  process.cpuUsage();
  return parseInt(fs.readFileSync("/proc/thread-self/schedstat", "utf8")) / 1e6;
}

/** @param {number[]} numbers */
const median = (numbers) =>
  numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** @param {number} time */
const milliseconds = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;

/**
 * The first time includes loading the engine.
 * @type {(engine: string, peer: string, file: string) => Promise<{ first: number, later: number }>}
 */
async function time(engine, peer, file) {
  const [bytes, times] = [fs.readFileSync(file), []];
  let start = now();
  const render = await ENGINES[engine](peer);
  for (let repeat = 0; repeat <= REPEATS; repeat++) {
    if (!(await render(bytes)).includes("</svg>"))
      throw new Error(`${engine} gave no SVG`);
    times.push(now() - start);
    start = now();
  }
  return { first: times[0], later: median(times.slice(1)) };
}

/**
 * The gzipped bytes of the module and of the fonts that page 1 reads.
 * @param {string} file
 */
async function download(file) {
  const { Engine } = await import("../engine/wasm/js/index.js");
  const readFile = fs.readFileSync;
  const read = new Set([
    new URL("../engine/wasm/assets/jopan.wasm", import.meta.url).href,
  ]);
  Object.assign(fs, {
    readFileSync: (/** @type {URL} */ url) => (
      read.add(url.href),
      readFile(url)
    ),
  });
  (await new Engine().open(file)).page(1).toSvg();
  Object.assign(fs, { readFileSync: readFile });
  return [...read].reduce(
    (sum, url) => sum + zlib.gzipSync(readFile(new URL(url))).length,
    0,
  );
}

/** @type {(peer: string, file: string) => Promise<string[]>} */
async function row(peer, file) {
  /** @type {(engine: string) => Record<string, number>} */
  const run = (engine) =>
    JSON.parse(
      `${execFileSync(process.execPath, [import.meta.filename, "--time", engine, peer, file])}`,
    );
  const turns = Array.from({ length: PROCESSES }, () => [
    run("jopan"),
    run("rhwp"),
  ]);
  const cells = ["later", "first"].flatMap((kind) => {
    const [ours, theirs] = [0, 1].map((engine) =>
      median(turns.map((turn) => turn[engine][kind])),
    );
    return [
      milliseconds(ours),
      milliseconds(theirs),
      `× ${(theirs / ours).toFixed(1)}`,
    ];
  });
  return [
    `\`${path.basename(file)}\``,
    ...cells,
    `${((await download(file)) / 1e6).toFixed(1)} MB`,
  ];
}

const [first, ...rest] = process.argv.slice(2);
if (first === "--time") {
  console.log(JSON.stringify(await time(rest[0], rest[1], rest[2])));
} else if (rest.length === 0) {
  console.error(
    "usage: node benches/node.mjs FOLDER/node_modules/@rhwp/core FILE...",
  );
  process.exitCode = 2;
} else {
  console.log(
    "| Document | jopan | rhwp | Ratio | jopan, first | rhwp, first | Ratio | Download |",
  );
  console.log("|---|---|---|---|---|---|---|---|");
  for (const file of rest)
    console.log(`| ${(await row(first, file)).join(" | ")} |`);
}
