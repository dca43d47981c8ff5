//! The ways in which people name documents, outputs and passwords.

use crate::sandbox::{Sandbox, pages};

fn utf_16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn documents_are_converted_without_a_command() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(1)), ("sub/b.hwpx", pages(2)), ("render", pages(1))]);
    sandbox.run("a.hwp").exits(0);
    sandbox.run("-f svg a.hwp sub/b.hwpx").exits(0);
    assert_eq!(
        sandbox.files(""),
        ["a.hwp", "a.pdf", "a.svg", "render", "sub/b-1.svg", "sub/b-2.svg", "sub/b.hwpx"]
    );
    assert_eq!(sandbox.read("a.pdf"), sandbox.run("render a.hwp -o -").stdout);
    sandbox.run("none.hwp").fails(2, "cannot read none.hwp");
    assert!(sandbox.run("rendr a.hwp").exits(2).stderr.contains("'render'"));
}

#[test]
fn of_several_documents_a_bad_one_stops_nothing() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(1)), ("c.hwp", pages(1))]);
    sandbox.write("b.hwp", "%PDF-1.7");
    sandbox.run("a.hwp b.hwp c.hwp -o out/").fails(1, "b.hwp: not a Hangul document");
    assert_eq!(sandbox.files("out"), ["a.pdf", "c.pdf"]);
}

#[test]
fn several_documents_never_share_an_output() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(1)), ("a.hwpx", pages(1)), ("x/a.hwp", pages(1))]);
    sandbox.run("a.hwp x/../a.hwpx ./a.hwp x/a.hwp").exits(0);
    assert_eq!(sandbox.files(""), ["a.hwp", "a.hwp.pdf", "a.hwpx", "a.hwpx.pdf", "x/a.hwp", "x/a.pdf"]);
    sandbox.run("a.hwp x/a.hwp -o out/").exits(0);
    assert_eq!(sandbox.files("out"), ["a.hwp.2.pdf", "a.hwp.pdf"]);

    let sandbox = Sandbox::with(&[("b.hwp", pages(2)), ("b-1.hwp", pages(1)), ("{page}.hwp", pages(1))]);
    sandbox.run("b.hwp b-1.hwp {page}.hwp -f svg -o out/").exits(0);
    assert_eq!(sandbox.files("out"), ["b-1-1.svg", "b-1.svg", "b-2.svg", "{page}.svg"]);
}

#[test]
fn a_near_miss_says_what_to_type() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(1)), ("in/b.hwp", pages(1))]);
    sandbox.run("render a.hwp out.pdf").fails(2, "type: jopan render a.hwp -o out.pdf");
    sandbox.run("a.hwp in").fails(2, "type: jopan render a.hwp -o in");
    sandbox.run("in").fails(2, "type: jopan batch in -o OUT");
    sandbox.run("a.hwp in/b.hwp -o both.pdf").fails(2, "-o out/");
    sandbox.run("a.hwp -o a.docx").fails(2, "one of .pdf, .svg, .png");
    sandbox.run("a.hwp -o new/a.pdf").fails(2, "there is no folder new; make it first, or type -o new/");
    sandbox.run("a.hwp -o {page:x}.png").fails(2, "{page:03}");
    sandbox.run("a.hwp -o a.png --quality 50").fails(2, "--format jpg");
    sandbox.run("a.hwp --pdf-a 2u").fails(2, "type --pdf-a=2u");
    sandbox.run("render --pdf-a 3b a.hwp -o a.pdf").fails(2, "type --pdf-a=3b");
    sandbox.run("render - -o new/").fails(2, "type -o new/NAME.pdf");
    assert_eq!(sandbox.files(""), ["a.hwp", "in/b.hwp"]);
}

#[test]
fn a_name_that_ends_in_a_slash_is_a_folder_to_make() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(2))]);
    sandbox.run("render a.hwp -o new/v1.2/").exits(0);
    sandbox.run("render a.hwp -o new/pages/ -f svg").exits(0);
    sandbox.run("thumbnail a.hwp -o new/small/").exits(0);
    assert_eq!(sandbox.files("new"), ["pages/a-1.svg", "pages/a-2.svg", "small/a.png", "v1.2/a.pdf"]);
}

#[test]
fn a_list_of_files_is_read_as_it_was_saved() {
    let sandbox = Sandbox::with(&[("가 나.hwp", pages(1)), ("b.hwp", pages(1)), ("other.hwp", pages(1))]);
    let lists = [
        ("--files-from -", "가 나.hwp\nb.hwp".into()),
        ("--files-from -", "\u{FEFF}\"가 나.hwp\"\r\n\r\n b.hwp \r".into()),
        ("--files-from -", utf_16("\u{FEFF}가 나.hwp\r\nb.hwp\r\n")),
        ("-0", "가 나.hwp\0b.hwp\0".into()),
    ];
    for (number, (options, list)) in lists.iter().enumerate() {
        sandbox.pipe(list, &format!("render {options} -o r{number}/")).exits(0);
        assert_eq!(sandbox.files(&format!("r{number}")), ["b.pdf", "가 나.pdf"]);
        sandbox.pipe(list, &format!("batch {options} -o b{number}")).exits(0);
        assert_eq!(sandbox.files(&format!("b{number}")), [".jopan-batch", "b.pdf", "가 나.pdf"]);
    }
    assert_eq!(sandbox.pipe(b"b.hwp\0", "batch - -0 -o out").exits(0).json()["input"], "b.hwp");
    assert_eq!(sandbox.pipe(b"b.hwp\n", "batch - -o out").exits(0).json()["input"], "b.hwp");
}

#[test]
fn a_list_that_cannot_be_meant_is_refused() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(1))]);
    sandbox.pipe(b"\n", "render --files-from -").fails(2, "standard input lists no file");
    sandbox.pipe(b"a.hwp\0", "render --files-from -").fails(2, "add -0");
    sandbox.pipe(b"a.hwp\n", "render -0").fails(2, "without -0");
    sandbox.pipe(b"a.hwp\0", "render -0 --password-file -").fails(2, "only one file");
    sandbox.pipe(&sandbox.read("a.hwp"), "batch - -o out").fails(2, "cannot read the list in standard input");
}

#[test]
fn a_password_file_is_read_as_it_was_saved() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.hwpx", include_bytes!("../data/locked.hwpx"));
    let open = |password: &[u8]| sandbox.pipe(password, "info a.hwpx --password-file -");
    for text in
        ["열려라 sesame", "열려라 sesame\r", "열려라 sesame\rnote", "\u{FEFF}열려라 sesame\r\nnote\r\n"]
    {
        open(text.as_bytes()).exits(0);
        open(&utf_16(text)).exits(0);
    }
    open("열려라 sesame \r\n".as_bytes()).exits(0);
    open("열려라sesame \n".as_bytes()).fails(4, "the password is wrong");
    open(b"").fails(4, "needs a password; give it on the first line");
    open(b"\xBF\xAD\xB7\xC1\xB6\xF3 sesame").fails(2, "save it as UTF-8");
}
