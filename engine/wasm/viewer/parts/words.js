/** What the viewer says, in English and in Korean. @module */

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

/** The words of one element, whose language can change. */
export class Words {
  /** @type {Record<string, string>} */
  #words = ENGLISH;

  /** @type {(key: string, ...values: number[]) => string} An unknown `kind:code` gives the word for its kind. */
  get(key, ...values) {
    const word = this.#words[key] ?? this.#words[key.split(":")[0]];
    return word.replace(/\{(\d)\}/g, (_, place) => `${values[place]}`);
  }

  /**
   * Changes the language, and labels the controls in it.
   * @param {ShadowRoot} root
   * @param {string} language
   */
  translate(root, language) {
    this.#words = /^ko\b/i.test(language) ? KOREAN : ENGLISH;
    for (const element of root.querySelectorAll("[data-text]")) {
      element.textContent = this.get(element.getAttribute("data-text") ?? "");
    }
    for (const element of root.querySelectorAll("[data-label]")) {
      const label = (element.ariaLabel = this.get(element.getAttribute("data-label") ?? ""));
      if (element.matches("button")) element.setAttribute("title", label);
      if (element.matches("#query, #password")) element.setAttribute("placeholder", label);
    }
  }
}
