//! Charts from their DrawingML.

use render_tests::*;

fn series(index: u8, name: &str, values: [u8; 3]) -> String {
    let cache = |points: &[String]| -> String {
        let listed = points
            .iter()
            .enumerate()
            .map(|(at, value)| format!(r#"<c:pt idx="{at}"><c:v>{value}</c:v></c:pt>"#));
        format!(r#"<c:ptCount val="{}"/>{}"#, points.len(), listed.collect::<String>())
    };
    let (name, categories) = (cache(&[name.into()]), cache(&["봄", "여름", "가을"].map(String::from)));
    let values = cache(&values.map(|value| value.to_string()));
    format!(
        r#"<c:ser><c:idx val="{index}"/><c:order val="{index}"/>
        <c:tx><c:strRef><c:strCache>{name}</c:strCache></c:strRef></c:tx>
        <c:cat><c:strRef><c:strCache>{categories}</c:strCache></c:strRef></c:cat>
        <c:val><c:numRef><c:numCache>{values}</c:numCache></c:numRef></c:val></c:ser>"#
    )
}

fn check(plot: &str) {
    let source = format!(
        r#"<c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart"><c:chart>
        <c:autoTitleDeleted val="1"/><c:plotArea>{plot}</c:plotArea>
        <c:legend><c:legendPos val="r"/></c:legend></c:chart></c:chartSpace>"#
    );
    doc(chart(&source, 180, 100)).check();
}

fn check_with_axes(kind: &str, settings: &str) {
    let series = series(0, "사과", [4, 2, 3]) + &series(1, "배", [1, 3, 5]);
    check(&format!(
        r#"<c:{kind}>{settings}{series}<c:axId val="1"/><c:axId val="2"/></c:{kind}>
        <c:catAx><c:axId val="1"/><c:delete val="0"/><c:axPos val="b"/><c:crossAx val="2"/></c:catAx>
        <c:valAx><c:axId val="2"/><c:delete val="0"/><c:axPos val="l"/><c:majorGridlines/>
        <c:crossAx val="1"/></c:valAx>"#
    ));
}

#[test]
fn columns() {
    check_with_axes("barChart", r#"<c:barDir val="col"/><c:grouping val="clustered"/>"#);
}

#[test]
fn lines() {
    check_with_axes("lineChart", r#"<c:grouping val="standard"/>"#);
}

#[test]
fn pie() {
    check(&format!(r#"<c:pieChart><c:varyColors val="1"/>{}</c:pieChart>"#, series(0, "사과", [4, 2, 3])));
}
