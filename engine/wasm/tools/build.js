/**
 * Builds `assets/`: the WebAssembly module and the fonts. Arguments go to cargo.
 *
 * @module
 */

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { cut } from "./font-pieces.js";

const PACKAGE = path.dirname(import.meta.dirname);
const ROOT = path.resolve(PACKAGE, "../..");
const ASSETS = path.join(PACKAGE, "assets");
const TARGET = "wasm32-unknown-unknown";
/**
 * The fonts of which a page uses a small part. The others have little beyond the common characters, or are rarely
 * needed. Shaping sees only a first piece, so a font whose marks are placed by their outlines must stay whole.
 */
const IN_PIECES = /^(Noto.*\.otf|Arimo|Tinos|DejaVu)/;

function buildModule() {
  // With SIMD, the rasteriser rounds as it does on other processors.
  const flags = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";
  const env = { ...process.env, [flags]: `-C target-feature=+simd128 ${process.env[flags] ?? ""}` };
  const options = ["--package=jopan-wasm", `--target=${TARGET}`, "--profile=wasm", ...process.argv.slice(2)];
  execFileSync(process.env.CARGO ?? "cargo", ["build", ...options], { cwd: ROOT, env, stdio: "inherit" });
  return path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", TARGET, "wasm/jopan_wasm.wasm");
}

/**
 * Custom sections do not affect what a module does. One holds the names of all functions, which cargo's `strip` leaves
 * in, and which are a twentieth of the download.
 *
 * @param {Buffer} module
 */
function withoutCustomSections(module) {
  const [HEADER_BYTES, CUSTOM] = [8, 0];
  const kept = [module.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES; start < module.length;) {
    // A section is its kind, its length in groups of seven bits, and its content.
    let [end, length, weight] = [start + 1, 0, 1];
    do {
      length += (module[end] % 128) * weight;
      weight *= 128;
    } while (module[end++] >= 128);
    if (module[start] !== CUSTOM) kept.push(module.subarray(start, end + length));
    start = end + length;
  }
  return Buffer.concat(kept);
}

/** @param {string} source */
function addFont(source) {
  const [file, target] = [fs.readFileSync(source), path.join(ASSETS, "fonts", path.basename(source))];
  const pieces = IN_PIECES.test(path.basename(source)) ? cut(file) : [file];
  pieces.forEach((piece, number) => fs.writeFileSync(number === 0 ? target : `${target}.${number}`, piece));
}

const module = buildModule();
fs.rmSync(ASSETS, { recursive: true, force: true });
fs.mkdirSync(path.join(ASSETS, "fonts"), { recursive: true });
fs.writeFileSync(path.join(ASSETS, "jopan.wasm"), withoutCustomSections(fs.readFileSync(module)));
fs.copyFileSync(path.join(ROOT, "cli/LICENSES.txt"), path.join(ASSETS, "LICENSES.txt"));
for (const name of fs.readdirSync(path.join(ROOT, "fonts"), { encoding: "utf8", recursive: true })) {
  if (/\.[ot]tf$/.test(name)) addFont(path.join(ROOT, "fonts", name));
}
