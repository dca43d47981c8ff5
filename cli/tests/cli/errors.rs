//! Each failure has its status, one line that names the cause, and no output file.

use render_tests::{doc, zip_files};

use crate::sandbox::{Sandbox, pages};

#[test]
fn wrong_usage_and_unreachable_files_are_status_2() {
    let sandbox = Sandbox::with(&[("a.hwpx", pages(2))]);
    sandbox.run("render none.hwp").fails(2, "cannot read none.hwp");
    sandbox.run("render a.hwpx -o none/a.pdf").fails(2, "cannot write none/a.pdf");
    sandbox.run("render a.hwpx -o a.docx").fails(2, "--format");
    sandbox.run("render a.hwpx -o a.png --pdf-a").fails(2, "--pdf-a");
    sandbox.run("render a.hwpx --pages 1,3").fails(2, "the document has 2 pages");
    sandbox.run("render a.hwpx -o a.png --pages 1,3").fails(2, "no page 3");
    sandbox.run("render a.hwpx --font-dir none").fails(2, "font folder none");
    sandbox.run("render - --password-file -").fails(2, "standard input");
    sandbox.run("thumbnail a.hwpx -o a.pdf").fails(2, "png, jpg or webp");
    for arguments in
        ["render a.hwpx --pages 2-1", "render a.hwpx --dpi nan", "thumbnail a.hwpx -o a.png --size 0"]
    {
        sandbox.run(arguments).exits(2);
    }
    assert_eq!(sandbox.files(""), ["a.hwpx"]);
}

#[test]
fn the_input_is_never_overwritten() {
    let sandbox = Sandbox::with(&[("a.pdf", pages(1)), ("b-2.png", pages(2))]);
    std::fs::hard_link(sandbox.path("a.pdf"), sandbox.path("same.png")).unwrap();
    sandbox.run("render a.pdf").fails(2, "it is the input");
    sandbox.run("thumbnail a.pdf -o ./same.png").fails(2, "it is the input");
    sandbox.run("render b-2.png -o b.png").fails(2, "it is the input");
    assert_eq!(sandbox.files(""), ["a.pdf", "b-2.png", "same.png"]);
    assert_eq!(sandbox.read("a.pdf"), pages(1).hwpx());
}

#[test]
fn what_is_no_document_is_status_3() {
    let sandbox = Sandbox::with(&[]);
    let mut hollow = doc("가").files();
    hollow.iter_mut().filter(|(name, _)| name.contains("section")).for_each(|(_, xml)| xml.clear());
    sandbox.pipe(b"%PDF-1.7\n", "render - -o a.pdf").fails(3, "PDF");
    sandbox.pipe(b"", "info -").fails(3, "not a Hangul document");
    sandbox.pipe(&zip_files(&hollow), "render - -o a.pdf").fails(3, "damaged");
    assert!(sandbox.files("").is_empty());
}

#[test]
fn a_limit_is_status_5_and_names_its_option() {
    let sandbox = Sandbox::with(&[("a.hwpx", pages(4))]);
    sandbox.write("a.pdf", "an earlier result");
    sandbox.run("render a.hwpx --max-file-bytes 1K").fails(5, "1024 bytes in a file; --max-file-bytes");
    sandbox.run("render a.hwpx --max-pages 3").fails(5, "--max-pages");
    sandbox.run("render a.hwpx -o a.png --max-pages 3").fails(5, "--max-pages");
    sandbox.run("render a.hwpx -o a.png --dpi 1e9").fails(5, "--max-output-pixels");
    sandbox.run("render a.hwpx --timeout 0.000000001").fails(5, "--timeout");
    assert_eq!(sandbox.files(""), ["a.hwpx", "a.pdf"]);
    assert_eq!(sandbox.text("a.pdf"), "an earlier result");
    sandbox.run("render a.hwpx --max-pages 4 --timeout 0").exits(0);
}

#[test]
fn the_size_of_a_file_or_a_pipe_is_bounded() {
    let sandbox = Sandbox::with(&[]);
    std::fs::File::create(sandbox.path("sparse.hwp")).unwrap().set_len(1 << 30).unwrap();
    sandbox.run("info sparse.hwp").fails(5, "sparse.hwp: over the limit of 536870912 bytes");
    sandbox.pipe(&[0; 1025], "info - --max-file-bytes 1K").fails(5, "--max-file-bytes");
}

#[test]
fn a_limit_that_would_have_no_effect_is_refused() {
    let sandbox = Sandbox::with(&[("a.hwpx", pages(1))]);
    sandbox.run("info a.hwpx --max-nesting 128").exits(0);
    assert!(sandbox.run("info a.hwpx --max-nesting 129").exits(2).stderr.contains("at most 128"));
}

#[test]
fn the_help_has_the_attribution() {
    let help = Sandbox::with(&[]).run("--help").exits(0).text();
    assert!(
        help.contains("본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다.")
    );
}
