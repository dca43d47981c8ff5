//! Tables, pictures, shapes and equations. Each stands in its line like a character until it is
//! [floated](Node::float).

use std::collections::HashSet;

use super::{Content, Node, border, element, hu, no_border, sub_list, xml};

/// A table with these column widths, filled row by row. Whatever is not a [`cell`] gets one.
pub fn table(widths: &[impl Into<f64> + Copy], cells: impl Content) -> Node {
    let widths: Vec<i64> = widths.iter().map(|&width| hu(width)).collect();
    let mut free = (0..).flat_map(|row| (0..widths.len()).map(move |column| (row, column)));
    let mut covered = HashSet::new();
    let mut rows: Vec<(Node, i64)> = Vec::new();
    for node in cells.nodes() {
        let mut node = if node.name == "hp:tc" { node } else { cell(node) };
        let (row, column) = free.find(|place| !covered.contains(place)).expect("a table has columns");
        let down = node.number("cellSpan", "rowSpan") as usize;
        let columns = column..column + node.number("cellSpan", "colSpan") as usize;
        covered.extend((row..row + down).flat_map(|row| columns.clone().map(move |column| (row, column))));
        rows.resize(rows.len().max(row + down), (element("hp:tr", ""), 0));
        if down == 1 {
            rows[row].1 = rows[row].1.max(node.number("cellSz", "height"));
        }
        let width: i64 = widths[columns].iter().sum();
        let node = node.set("cellAddr", format!("colAddr={column} rowAddr={row}"));
        rows[row].0.children.push(node.set("cellSz", format!("width={width}")));
    }
    let (rows, heights): (Vec<Node>, Vec<i64>) = rows.into_iter().unzip();
    element("hp:tbl", format!("pageBreak=CELL repeatHeader=1 rowCnt={} colCnt={}", rows.len(), widths.len()))
        .set("", "cellSpacing=0 noAdjust=0")
        .border(no_border())
        .placed(widths.iter().sum(), heights.iter().sum())
        .set("hp:inMargin", "left=510 right=510 top=141 bottom=141")
        .append("", rows)
}

/// A cell with a thin black border, as high as one line of 10 pt text unless it holds more.
pub fn cell(content: impl Content) -> Node {
    element("hp:tc", "header=0 hasMargin=0")
        .border(border("SOLID", 0.12, "#000000"))
        .append("", sub_list(content).set("", "vertAlign=CENTER"))
        .set("hp:cellAddr", "colAddr=0 rowAddr=0")
        .set("hp:cellSpan", "colSpan=1 rowSpan=1")
        .set("hp:cellSz", "width=0 height=1282")
        .set("hp:cellMargin", "left=510 right=510 top=141 bottom=141")
}

/// A drawing object of any kind with a thin black outline and no geometry: `shape("hp:polygon", 40, 30)`.
pub fn shape(name: &str, width: impl Into<f64>, height: impl Into<f64>) -> Node {
    let (width, height) = (hu(width), hu(height));
    Node { name: name.into(), ..xml(include_str!("../templates/shape.xml")) }
        .set("orgSz", format!("width={width} height={height}"))
        .set("curSz", format!("width={width} height={height}"))
        .set("rotationInfo", format!("centerX={} centerY={}", width / 2, height / 2))
        .placed(width, height)
}

/// A rectangle.
pub fn rect(width: impl Into<f64>, height: impl Into<f64>) -> Node {
    let (width, height) = (width.into(), height.into());
    shape("hp:rect", width, height).set("", "ratio=0").corners(width, height)
}

/// An ellipse.
pub fn ellipse(width: impl Into<f64>, height: impl Into<f64>) -> Node {
    let (width, height) = (width.into(), height.into());
    shape("hp:ellipse", width, height)
        .set("", "intervalDirty=0 hasArcPr=0 arcType=NORMAL")
        .point("hc:center", width / 2.0, height / 2.0)
        .point("hc:ax1", width, height / 2.0)
        .point("hc:ax2", width / 2.0, 0)
}

/// A line from the top left of its box to the bottom right.
pub fn line(width: impl Into<f64>, height: impl Into<f64>) -> Node {
    let (width, height) = (width.into(), height.into());
    shape("hp:line", width, height).point("hc:startPt", 0, 0).point("hc:endPt", width, height)
}

/// A picture from the bytes of an image or a metafile.
pub fn picture(file: impl AsRef<[u8]>, width: impl Into<f64>, height: impl Into<f64>) -> Node {
    let (width, height) = (width.into(), height.into());
    shape("hp:pic", width, height)
        .remove("lineShape")
        .remove("shadow")
        .edit("hp:imgRect", |rect| rect.corners(width, height))
        .set("hp:imgClip", "left=0 right=10000 top=0 bottom=10000")
        .set("hp:imgDim", "dimwidth=10000 dimheight=10000")
        .set("hp:inMargin", "left=0 right=0 top=0 bottom=0")
        .set("hc:img", "bright=0 contrast=0 effect=REAL_PIC alpha=0")
        .attach("img", "binaryItemIDRef", file)
}

/// A PNG file of 32 by 32 pixels, whose quarters are red and green above, blue and yellow below.
pub fn quarters() -> Vec<u8> {
    let colors = [[220, 50, 40, 255], [40, 160, 70, 255], [40, 90, 210, 255], [240, 200, 40, 255]];
    let pixels = (0..32 * 32).flat_map(|index| colors[index / 512 * 2 + index % 32 / 16]);
    let bitmap = jopan::Bitmap::from_rgba(32, 32, pixels.collect()).expect("the pixels fill the size");
    bitmap.encode(jopan::ImageFormat::Png).expect("a small image encodes")
}

/// An equation at 10 pt, in a box of this size.
pub fn equation(script: &str, width: impl Into<f64>, height: impl Into<f64>) -> Node {
    element("hp:equation", "baseLine=65 textColor=#000000 baseUnit=1000 lineMode=CHAR font=HYhwpEQ")
        .placed(hu(width), hu(height))
        .append("hp:script", script)
}

/// A chart from its DrawingML.
pub fn chart(source: &str, width: impl Into<f64>, height: impl Into<f64>) -> Node {
    element("hp:chart", "").attach("", "chartIDRef", source).placed(hu(width), hu(height))
}

/// Cells.
impl Node {
    /// Makes this cell cover several rows and columns.
    pub fn span(self, rows: u32, columns: u32) -> Self {
        self.set("cellSpan", format!("rowSpan={rows} colSpan={columns}"))
    }

    /// The least height of this cell.
    pub fn height(self, points: impl Into<f64>) -> Self {
        self.set("cellSz", format!("height={}", hu(points)))
    }
}

/// Objects.
impl Node {
    /// Adds what every object has: its size in HWPUNIT, its position and its outer margins.
    pub fn placed(self, width: i64, height: i64) -> Self {
        self.set("", "zOrder=0 numberingType=NONE textWrap=TOP_AND_BOTTOM textFlow=BOTH_SIDES")
            .set("hp:sz", format!("width={width} widthRelTo=ABSOLUTE height={height} heightRelTo=ABSOLUTE"))
            .set("hp:pos", "treatAsChar=1 affectLSpacing=0 flowWithText=1 allowOverlap=0 holdAnchorAndSO=0")
            .set(
                "pos",
                "vertRelTo=PARA horzRelTo=COLUMN vertAlign=TOP horzAlign=LEFT vertOffset=0 horzOffset=0",
            )
            .set("hp:outMargin", "left=0 right=0 top=0 bottom=0")
    }

    /// Takes the object out of its line, to an offset from its column and paragraph. `wrap` is `SQUARE`,
    /// `TOP_AND_BOTTOM`, `BEHIND_TEXT` or `IN_FRONT_OF_TEXT`.
    pub fn float(self, wrap: &str, x: impl Into<f64>, y: impl Into<f64>) -> Self {
        self.set("", format!("textWrap={wrap}"))
            .set("pos", format!("treatAsChar=0 horzOffset={} vertOffset={}", hu(x), hu(y)))
    }

    /// Adds a caption on the `LEFT`, `RIGHT`, `TOP` or `BOTTOM`.
    pub fn caption(self, side: &str, content: impl Content) -> Self {
        self.set("hp:caption", format!("side={side} fullSz=0 width=5000 gap=400 lastWidth=0"))
            .append("hp:caption", sub_list(content))
    }

    /// Puts text in a shape.
    pub fn text_box(self, content: impl Content) -> Self {
        self.append("hp:drawText", sub_list(content))
            .set("hp:drawText/hp:textMargin", "left=283 right=283 top=283 bottom=283")
    }

    /// Appends a point of a shape's geometry: `.point("hc:pt", 0, 30)`.
    pub fn point(self, name: &str, x: impl Into<f64>, y: impl Into<f64>) -> Self {
        self.append("", element(name, format!("x={} y={}", hu(x), hu(y))))
    }

    fn corners(self, width: f64, height: f64) -> Self {
        self.point("hc:pt0", 0, 0)
            .point("hc:pt1", width, 0)
            .point("hc:pt2", width, height)
            .point("hc:pt3", 0, height)
    }
}
