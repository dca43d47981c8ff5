//! The sample document, `docs/sample.hwpx`.

use crate::hwpx::*;

const NAVY: &str = "#17375E";
const TEAL: &str = "#1B8A8F";
const PALE: &str = "#EAF4F4";
const GREY: &str = "#5F6B76";
const SANS: &str = "함초롬돋움";
/// Of the text, in points.
const WIDTH: f64 = 481.0;

/// A one-page notice about a typesetting workshop that does not exist.
pub fn sample() -> Node {
    let bands = (
        header(
            p("조판 예제 문서\t가상의 행사 안내문입니다")
                .tabs(&[(WIDTH, "RIGHT", "NONE")])
                .font(SANS)
                .size(8)
                .color(GREY),
        ),
        page_numbers("BOTTOM_CENTER"),
    );
    doc((
        p((bands, banner())).line_spacing(100).space(0, 16),
        introduction(),
        heading("행사 개요"),
        overview(),
        heading("하루 일정"),
        p(schedule()).line_spacing(100).space(2, 4),
        heading("책 한 쪽이 나오기까지"),
        p(steps()).align("CENTER").line_spacing(100).space(2, 12),
        p("글자 크기가 s이고 글자 사이가 g일 때, 너비가 w인 한 줄에 들어가는 글자의 수는 다음과 같습니다."),
        p(equation("n = LEFT lfloor {w + g} over {s + g} RIGHT rfloor", 62, 26)).align("CENTER").space(2, 0),
        heading("지난 공방의 참가자"),
        p(attendance()).line_spacing(100),
    ))
    .paper(595.28, 841.88)
    .margins(57)
    .set("pagePr/margin", "top=3600 bottom=3000")
    .bands(24, 24)
    .size(10.5)
    .title("한글날 활자 공방 안내")
}

fn banner() -> Node {
    let gradient = xml(format!(
        r#"<hc:gradation type="LINEAR" angle="90" centerX="0" centerY="0" step="255" colorNum="2" stepCenter="50" alpha="0">
             <hc:color value="{NAVY}"/><hc:color value="{TEAL}"/>
           </hc:gradation>"#
    ));
    let title = (
        p("한글날 활자 공방 안내").size(26).bold(),
        p("글자를 고르고, 판을 짜고, 한 쪽을 찍어 내는 하루").size(11.5),
    );
    rect(WIDTH, 92)
        .set("", "ratio=8")
        .set("lineShape", "style=NONE")
        .append("hc:fillBrush", gradient)
        .text_box(title)
        .edit("subList", |list| list.set("", "vertAlign=CENTER").align("CENTER").line_spacing(145))
        .font(SANS)
        .color("#FFFFFF")
}

fn introduction() -> Node {
    p((
        "글은 쓰는 것으로 끝나지 않습니다. 글자를 하나하나 골라 줄을 세우고, 줄을 모아 쪽을 이루어야 비로소 읽는 이에게 닿습니다. 이 일을 ",
        t("조판(組版)").bold().color(TEAL),
        footnote("원고에 따라 활자를 배열하여 인쇄할 판을 짜는 일. 판짜기라고도 한다."),
        "이라고 합니다. 한글날을 맞아 납 활자로 내 손으로 한 쪽을 짜 보는 공방을 엽니다. 처음 오시는 분도 반갑게 맞이합니다.",
    ))
    .indent(10.5)
    .line_spacing(170)
}

fn heading(text: &str) -> Node {
    p(text)
        .outline(0)
        .font(SANS)
        .size(13)
        .bold()
        .color(NAVY)
        .space(12, 0)
        .para("breakSetting", "keepWithNext=1")
}

fn overview() -> Vec<Node> {
    let items = [
        ("일시", "10월 9일 오전 10시부터 오후 4시까지"),
        ("장소", "마을 도서관 2층 활자 공방"),
        ("대상", "책과 글자를 좋아하는 누구나(스물네 명, 참가비 없음)"),
    ];
    let item = |(label, text)| p((t(label).font(SANS).bold(), "\t", text));
    items.map(|pair| item(pair).bullet('○').inset(14, 0).tabs(&[(66.0, "LEFT", "NONE")])).into()
}

fn schedule() -> Node {
    let rule =
        || border("SOLID", 0.12, "#B8C4CC").set("leftBorder", "type=NONE").set("rightBorder", "type=NONE");
    let head =
        |text| cell(text).set("", "header=1").border(rule().fill(NAVY)).bold().color("#FFFFFF").height(22);
    let half = |text| cell(text).span(2, 1).border(rule().fill(PALE)).bold().color(NAVY).height(44);
    let row = |time, name, text| {
        [cell(time), cell(name).bold(), cell(text).align("LEFT")].map(|cell| cell.border(rule()).height(22))
    };
    table(
        &[56.0, 100.0, 100.0, WIDTH - 256.0],
        (
            ["구분", "시간", "순서", "내용"].map(head),
            half("오전"),
            row("10:00 ~ 10:50", "활자 이야기", "훈민정음(訓民正音)에서 디지털 글꼴까지"),
            row("11:00 ~ 12:00", "글자 고르기", "활자 상자에서 내 글의 글자 찾기"),
            half("오후"),
            row("13:30 ~ 14:50", "판 짜기", "글자 사이와 줄 사이를 고르게 맞추기"),
            row("15:00 ~ 16:00", "찍어 내기", "손 인쇄기로 엽서 한 장 완성하기"),
        ),
    )
    .font(SANS)
    .size(9.5)
    .align("CENTER")
}

fn steps() -> Vec<Node> {
    let steps = [
        ("문선", "글자를 고른다"),
        ("식자", "줄을 세운다"),
        ("교정", "틀린 곳을 잡는다"),
        ("인쇄", "종이에 찍는다"),
    ];
    let step = |(name, text)| {
        rect(98, 48)
            .set("", "ratio=16")
            .set("lineShape", format!("color={TEAL} width=80"))
            .fill(PALE)
            .text_box((p(name).size(12).bold().color(NAVY), p(text).size(9).color(GREY)))
            .edit("subList", |list| list.set("", "vertAlign=CENTER").align("CENTER").line_spacing(135))
            .font(SANS)
    };
    let arrow = shape("hp:polygon", 9, 12)
        .set("lineShape", "style=NONE")
        .fill(TEAL)
        .point("hc:pt", 0, 0)
        .point("hc:pt", 9, 6)
        .point("hc:pt", 0, 12)
        .point("hc:pt", 0, 0)
        .set("outMargin", "left=1000 right=1000 top=1800 bottom=1800");
    steps.map(|pair| vec![step(pair)]).join(&arrow)
}

fn attendance() -> Node {
    let points = |values: [&str; 5]| -> String {
        (0..)
            .zip(values)
            .map(|(index, value)| format!(r#"<c:pt idx="{index}"><c:v>{value}</c:v></c:pt>"#))
            .collect()
    };
    let series = |index: u8, name: &str, color: &str, values| {
        include_str!("templates/sample_series.xml")
            .replace("{index}", &index.to_string())
            .replace("{name}", name)
            .replace("{color}", &color[1..])
            .replace("{categories}", &points(["제1회", "제2회", "제3회", "제4회", "제5회"]))
            .replace("{values}", &points(values))
    };
    let adults = series(0, "어른", NAVY, ["7", "9", "10", "12", "13"]);
    let children = series(1, "어린이", TEAL, ["4", "5", "8", "9", "11"]);
    let source = include_str!("templates/sample_chart.xml").replace("{series}", &(adults + &children));
    chart(&source, WIDTH, 125)
}
