import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import zlib from "node:zlib";

import { start } from "./browser.js";
import * as documents from "./documents.js";

const { PACKAGE, PASSWORD, SAMPLE, UNKNOWN_CHARACTER, hwpml, native, numberedPages } = documents;
const sample = fs.readFileSync(SAMPLE);

let site;
before(async () => (site = await start()));
after(() => site?.stop());

/** Opens a tab, in which an uncaught error fails the test. */
async function visit(context, address = "/viewer/", options = {}) {
  const page = await site.browser.newPage({ baseURL: site.baseURL, locale: "en-GB", ...options });
  const errors = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => errors.push(error));
  context.after(() => page.close().then(() => assert.deepEqual(errors, [])));
  site.requests.length = 0;
  await page.goto(address);
  return page;
}

const choose = (page, buffer, name = "공문.hwp") => page.locator("#file").setInputFiles({ name, buffer, mimeType: "" });
const drawn = (page, number) => page.locator(`[data-page="${number}"] img`).waitFor();
const says = (page, selector, hasText) => page.locator(selector, { hasText }).waitFor();
const pageInView = (page) => page.locator("jopan-viewer").evaluate((viewer) => viewer.page);

async function show(context, buffer, options) {
  const page = await visit(context, "/viewer/", options);
  await choose(page, buffer);
  await says(page, "#count", /^\/ \d+$/);
  await drawn(page, 1);
  return page;
}

test("a dropped file is laid out in a worker, with under 6 MB fetched and nothing sent", async (context) => {
  const page = await visit(context);
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(bytes)], "sample.hwpx"));
    return transfer;
  }, Array.from(sample));
  await page.dispatchEvent("jopan-viewer", "drop", { dataTransfer });
  await drawn(page, 1);
  assert.equal(page.workers().length, 1);
  assert.deepEqual(new Set(site.requests.map(({ method }) => method)), new Set(["GET"]));
  const sizes = site.requests.map(({ name }) => zlib.gzipSync(fs.readFileSync(path.join(PACKAGE, name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  assert.ok(total < 6e6, `${total} bytes`);
});

test("pages are drawn as they come into view, and let go of afterwards", async (context) => {
  const page = await show(context, numberedPages(40));
  assert.equal(await page.locator(".page").count(), 40);
  assert.ok((await page.locator(".page img").count()) < 5);
  await page.getByLabel("Page number").fill("30");
  await page.keyboard.press("Enter");
  await drawn(page, 30);
  assert.equal(await pageInView(page), 30);
  assert.equal(await page.locator('[data-page="1"] img, [data-page="15"] *').count(), 0);
});

test("the keyboard turns pages and zooms", async (context) => {
  const page = await show(context, numberedPages(6));
  const width = async () => (await page.locator(".page").first().boundingBox()).width;
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  assert.equal(await pageInView(page), 3);
  await page.keyboard.press("-");
  assert.equal(Math.round(await width()), 794);
  await page.keyboard.press("Control+=");
  await page.keyboard.press("+");
  assert.equal(Math.round(await width()), 1191);
  assert.equal(await pageInView(page), 3);
  await page.getByLabel("Zoom", { exact: true }).selectOption("whole");
  assert.ok((await page.locator(".page").first().boundingBox()).height < page.viewportSize().height);
});

test("text is found on pages that are not drawn yet, across spaces and case", async (context) => {
  const page = await show(context, hwpml(["한글 문서", ...Array(20).fill("빈 쪽"), "한글문서와 HWP 한글 문서"]));
  await page.keyboard.press("Control+f");
  await page.keyboard.insertText("한글 문서");
  await says(page, "#found", /^1\/3$/);
  await page.keyboard.press("Shift+Enter");
  await says(page, "#found", /^3\/3$/);
  await page.locator('[data-page="22"] .current').waitFor();
  assert.equal(await page.locator('[data-page="22"] .match').count(), 2);
  assert.equal(await pageInView(page), 22);
  await page.getByRole("searchbox").fill("hwp");
  await says(page, "#found", /^1\/1$/);
  await page.getByRole("searchbox").fill("하");
  await says(page, "#found", "Not found");
});

test("text is selected with the mouse, and markup in it stays text", async (context) => {
  const page = await show(context, hwpml(["가나다 &lt;b&gt;라&lt;/b&gt;"]));
  const { x, y, width, height } = await page.locator(".page text").boundingBox();
  await page.mouse.move(x + 1, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 1, y + height / 2, { steps: 3 });
  await page.mouse.up();
  assert.equal(await page.evaluate(() => `${getSelection()}`), "가나다 <b>라</b>");
});

test("a password is asked for until it is right", async (context) => {
  const page = await visit(context);
  await choose(page, documents.lockedSample());
  for (const [message, password] of [
    ["needs a password", "참깨"],
    ["is wrong", PASSWORD],
  ]) {
    await says(page, "#status", message);
    await page.keyboard.insertText(password);
    await page.keyboard.press("Enter");
  }
  await drawn(page, 1);
});

test("errors and warnings are shown, and belong to the latest file", async (context) => {
  const page = await show(context, hwpml([...Array(9).fill("가"), UNKNOWN_CHARACTER]));
  await page.getByText("Warnings: 1").click();
  await says(page, "#warnings li", "Page 10 · Missing character");
  await choose(page, Buffer.from("%PDF-1.7"), "<i>.pdf");
  await says(page, "#status", "<i>.pdf: This is not a Hangul document.");
  assert.equal(await page.locator("#warnings:visible, .page").count(), 0);
});

test("the saved PDF is the program's", async (context) => {
  const page = await show(context, sample);
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  assert.equal(download.suggestedFilename(), "공문.pdf");
  assert.ok(native(sample).equals(fs.readFileSync(await download.path())));
});

test("printing has every page, not only those in view", async (context) => {
  const page = await show(context, numberedPages(9));
  const printed = await page.locator("jopan-viewer").evaluate(async (viewer) => {
    let widths;
    new MutationObserver(() => {
      const frame = viewer.shadowRoot.querySelector("iframe").contentWindow;
      frame.print = () => (widths = Array.from(frame.document.images, (image) => image.naturalWidth));
    }).observe(viewer.shadowRoot, { childList: true });
    await viewer.print();
    return widths;
  });
  assert.deepEqual(printed, Array(9).fill(794));
});

test("on a Korean phone, it speaks Korean and nothing sticks out", async (context) => {
  const phone = { locale: "ko-KR", viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };
  const page = await visit(context, "/viewer/", phone);
  const assertWithin = async (selector) => {
    for (const part of await page.locator(selector).all()) {
      const { x, width } = await part.boundingBox();
      assert.ok(x >= 0 && x + width <= 320);
    }
  };
  await choose(page, documents.lockedSample());
  await page.getByLabel("암호").fill(PASSWORD);
  await assertWithin("#unlock *");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "PDF로 저장" }).waitFor();
  await page.getByRole("searchbox").fill("한글");
  await page.getByRole("button", { name: "다음 찾기" }).waitFor();
  await assertWithin("#bar :is(button, input, select), .page");
});

test("the element shows the document that `src` names", async (context) => {
  site.files.set("/sample.hwpx", sample);
  site.files.set(
    "/embedding.html",
    `<script type="module" src="/viewer/index.js"></script>
    <jopan-viewer src="/sample.hwpx"></jopan-viewer><p lang="ko"><jopan-viewer src="/gone.hwp"></jopan-viewer>`,
  );
  const page = await visit(context, "/embedding.html");
  await drawn(page, 1);
  await says(page, "p #status", /문서를 표시할 수 없습니다.*404/);
});

test("the element takes pages from any source", async (context) => {
  site.files.set("/bare.html", "<jopan-viewer></jopan-viewer>");
  const page = await visit(context, "/bare.html");
  await page.locator("jopan-viewer").evaluate(async (viewer) => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 60"><text x="9 19" y="20" font-size="9">ab</text></svg>`;
    viewer.opener = async () => ({
      async *sizes() {
        yield [{ width: 90, height: 60 }];
      },
      svg: async () => ({ svg }),
    });
    await import("/viewer/viewer.js");
    await viewer.open(new File([], "any"));
  });
  await page.getByRole("searchbox").fill("B");
  await page.locator('.current[x="19"]').waitFor();
  assert.deepEqual(site.requests.filter(({ name }) => name.endsWith(".js")).length, 1);
});

test("the package works on a page's own thread too", async (context) => {
  site.files.set("/empty.html", "<p>").set("/sample.hwpx", sample);
  const page = await visit(context, "/empty.html");
  const svg = await page.evaluate(async () => {
    const { open } = await import("/js/index.js");
    return (await open("/sample.hwpx")).page(1).toSvg().text();
  });
  assert.ok(svg === native(sample, "--format", "svg").toString());
});
