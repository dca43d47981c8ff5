"""Draws Jopan Symbols, the face for Hancom's private-use characters.

Frames, arrows and rules are drawn here. Digits, syllables and brackets are those of Noto Serif KR.
"""

import math
from collections.abc import Iterator
from pathlib import Path as FilePath

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from pathops import Path, PathOp, op

ROOT = FilePath(__file__).parent.parent
NOTO = TTFont(ROOT / "serif/data/NotoSerifKR-Regular.otf", lazy=True)
EM, ASCENT, DESCENT = 1000, 858, -142
AXIS = 375  # The height of the middle of a framed sign.
RULE_AXIS = 358
MISSING = 0x10FFFD
# The arms of each line-drawing character, in the order of their codes: up, down, left, right.
JOINTS = ("dr", "dlr", "dl", "udr", "udlr", "udl", "ur", "ulr", "ul", "lr", "ud")

Point = tuple[float, float]
Drawing = tuple[int, int, Path]  # Code, advance and outline.


def polygon(*points: Point) -> Path:
    path = Path()
    path.moveTo(*points[0])
    for point in points[1:]:
        path.lineTo(*point)
    path.close()
    return path


def rectangle(left: float, bottom: float, right: float, top: float) -> Path:
    return polygon((left, bottom), (right, bottom), (right, top), (left, top))


def rounded(half: float, radius: float, x: float = EM / 2, y: float = AXIS) -> Path:
    """A square with round corners, which is a disc when the radius is half its side."""
    path, inner = Path(), half - radius
    reach = inner + 0.5523 * radius
    path.moveTo(x + half, y + inner)
    for cos, sin in (1, 0), (0, 1), (-1, 0), (0, -1):
        corner = (half, inner), (half, reach), (reach, half), (inner, half)
        start, *curve = ((x + a * cos - b * sin, y + a * sin + b * cos) for a, b in corner)
        path.lineTo(*start)
        path.cubicTo(*(value for point in curve for value in point))
    path.close()
    return path


def square(half: float) -> Path:
    return rectangle(EM / 2 - half, AXIS - half, EM / 2 + half, AXIS + half)


def union(*paths: Path) -> Path:
    whole = Path()
    for path in paths:
        whole = op(whole, path, PathOp.UNION)
    return whole


def minus(path: Path, hole: Path) -> Path:
    return op(path, hole, PathOp.DIFFERENCE)


def noto(char: str, scale: Point, centre: Point = (EM / 2, AXIS)) -> Path:
    glyphs, path = NOTO.getGlyphSet(), Path()
    glyphs[NOTO.getBestCmap()[ord(char)]].draw(path.getPen())
    left, bottom, right, top = path.bounds
    shift = centre[0] - scale[0] * (left + right) / 2, centre[1] - scale[1] * (bottom + top) / 2
    return path.transform(scale[0], 0, 0, scale[1], *shift)


def numbers() -> Iterator[Drawing]:
    """A number of several digits is printed as overlaid glyphs, of which the first has the frame."""
    box, ring = minus(square(448), square(412)), minus(rounded(460, 460), rounded(428, 428))

    def digit(value: int, x: float = EM / 2, width: float = 0.86, height: float = 0.86) -> Path:
        return noto(str(value), (width, height), (x, AXIS))

    yield 0xF0288, EM, union(ring, digit(0, width=0.8, height=0.8))
    for value in range(10):
        yield 0xF02B0 + value, EM, union(box, digit(value))
        yield 0xF02CD + value, EM, minus(square(448), digit(value, width=0.95))
        yield 0xF0292 + value, EM, digit(value, 655, 0.62, 0.72)
        yield 0xF02C3 + value, EM, digit(value, 675, 0.68)
        yield 0xF049A + value, EM, digit(value, 500, 0.48, 0.76)
        yield 0xF04A4 + value, EM, digit(value, 750, 0.48, 0.76)
        if value:
            yield 0xF0288 + value, EM, union(ring, digit(value, 345, 0.62, 0.72))
            yield 0xF02B9 + value, EM, union(box, digit(value, 325, 0.68))
            yield 0xF0490 + value, EM, union(box, digit(value, 250, 0.48, 0.76))
    yield 0xF0124, EM, union(ring, noto("예", (0.68, 0.68)))
    yield 0xF012B, EM, union(ring, noto("인", (0.68, 0.68)))


def down_arrow(shaft: float, head: float, top: float, neck: float, tip: float) -> Path:
    side = (shaft, top), (shaft, neck), (head, neck)
    return polygon(*((500 + x, y) for x, y in side), (500, tip), *((500 - x, y) for x, y in side[::-1]))


def sunburst(rays: int = 20) -> Path:
    ray = polygon((170, 0), (380, -42), (420, 0), (380, 42))
    turns = ((math.cos(2 * math.pi * n / rays), math.sin(2 * math.pi * n / rays)) for n in range(rays))
    return union(*(ray.transform(cos, sin, -sin, cos, EM / 2, AXIS) for cos, sin in turns))


def signs() -> Iterator[Drawing]:
    shadowed = union(rounded(450, 130, 480, 380), rounded(450, 130, 520, 344))
    yield 0xF003B, EM, down_arrow(190, 398, 828, 300, -113)
    yield 0xF007F, EM, minus(square(448), down_arrow(150, 330, 690, 400, 50))
    yield 0xF0090, EM, sunburst()
    yield 0xF02EF, EM, polygon((360, 340), (500, 200), (640, 340), (500, 480))
    yield 0xF02FB, EM // 2, polygon((90, 190), (420, 360), (90, 530))
    yield 0xF02FC, EM // 2, polygon((10, 140), (490, 340), (10, 540))
    yield 0xF031C, EM, square(250)
    yield 0xF03C5, EM, minus(shadowed, rounded(422, 105, 480, 380))
    yield 0xF03DA, EM, minus(rounded(440, 130), rounded(400, 95))
    yield 0xF0852, EM, noto("“", (0.95, 0.95), (774, 694))
    yield 0xF0853, EM, noto("”", (0.95, 0.95), (226, 694))
    yield 0xF0854, EM // 2, noto("『", (0.85, 0.7), (300, 580))
    yield 0xF0855, EM // 2, noto("』", (0.85, 0.7), (200, 135))


def joint(arms: str, half: float) -> Path:
    x, y = EM / 4, RULE_AXIS
    sides = {
        "u": (x - half, y - half, x + half, ASCENT),
        "d": (x - half, DESCENT, x + half, y + half),
        "l": (0, y - half, x + half, y + half),
        "r": (x - half, y - half, EM / 2, y + half),
    }
    return union(*(rectangle(*sides[arm]) for arm in arms))


def rules() -> Iterator[Drawing]:
    for number, arms in enumerate(JOINTS):
        yield 0xF0806 + number, EM // 2, joint(arms, 21)
        yield 0xF0811 + number, EM // 2, joint(arms, 43)
        yield 0xF081D + number, EM // 2, minus(joint(arms, 70), joint(arms, 30))
    dots = (rectangle(x, RULE_AXIS - 21, x + 42, RULE_AXIS + 21) for x in range(15, 460, 71))
    yield 0xF081C, EM // 2, union(*dots)


def main() -> None:
    missing = minus(rectangle(120, -60, 880, 800), rectangle(170, -10, 830, 750))
    drawings = [(0x20, EM // 2, Path()), (MISSING, EM, missing), *numbers(), *signs(), *rules()]
    glyphs, metrics = {}, {}
    for code, advance, path in [(0, EM, missing), *sorted(drawings, key=lambda drawing: drawing[0])]:
        name, pen = f"u{code:04X}" if code else ".notdef", TTGlyphPen(None)
        op(path, Path(), PathOp.UNION, clockwise=True).draw(Cu2QuPen(pen, 1))
        glyphs[name] = glyph = pen.glyph()
        metrics[name] = advance, min((x for x, _ in glyph.coordinates), default=0)
    builder = FontBuilder(EM, isTTF=True)
    builder.updateHead(created=0, modified=0)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({code: f"u{code:04X}" for code, _, _ in drawings})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=ASCENT, descent=DESCENT)
    builder.setupNameTable(
        {
            "copyright": f"The jopan authors. Digits and letters: {NOTO['name'].getDebugName(0)}",
            "familyName": "Jopan Symbols",
            "styleName": "Regular",
            "psName": "JopanSymbols-Regular",
            "licenseDescription": "SIL Open Font License, Version 1.1",
        }
    )
    builder.setupOS2(sTypoAscender=ASCENT, sTypoDescender=DESCENT, fsType=0)
    builder.setupPost(keepGlyphNames=False)
    builder.save(ROOT / "symbols/data/JopanSymbols-Regular.ttf")


if __name__ == "__main__":
    main()
