//! Equations in their saved boxes.

use render_tests::*;

#[test]
fn fractions_roots_and_scripts() {
    doc(p(("근은 ", equation("x = {-b +- sqrt {b^2 - 4ac}} over {2a}", 96, 27), "이다.")))
        .paper(200, 50)
        .check();
}

#[test]
fn large_operators() {
    let script = "sum _{k=1} ^{n} k + int _0 ^1 f(x) dx + lim _{n -> inf} a_n";
    doc(equation(script, 124, 30)).paper(200, 50).check();
}

#[test]
fn matrices_and_cases() {
    let script = "pmatrix {a & b # c & d} ~ cases {1 & x > 0 # 0 & x <= 0}";
    doc(equation(script, 84, 26)).paper(200, 50).check();
}
