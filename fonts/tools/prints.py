"""The glyphs of a PDF that Hangul printed, with their fonts' metrics."""

import io
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import pymupdf
from fontTools.ttLib.sfnt import SFNTReader

Box = tuple[float, float, float, float]  # Left, bottom, right and top, in em.

UNMAPPED = "\uf000"  # What Hangul gives as the text of a symbol beyond the Basic Multilingual Plane.
NUMBER = rb"-?[\d.]+"
TEXT_OPERATOR = re.compile(rb"/(\w+) %b Tf|\[(<[^\]]*)\]TJ" % NUMBER)


class Metrics(NamedTuple):
    advance: float  # In em.
    ink: Box | None


@dataclass
class PrintedFont:
    name: str | None  # An HFT font prints without one.
    units_per_em: int = 1000
    ascent: float = 0
    descent: float = 0
    characters: dict[int, str] = field(default_factory=dict)
    glyphs: list[Metrics] = field(default_factory=list)

    @cached_property
    def space(self) -> Metrics | None:
        return next((self.glyphs[code] for code, char in self.characters.items() if char == " "), None)


class Printed(NamedTuple):
    char: str
    font: PrintedFont
    metrics: Metrics


def referred(pdf: pymupdf.Document, xref: int, key: str) -> int:
    return int(pdf.xref_get_key(xref, key)[1].split()[0])


def unicode_map(cmap: bytes) -> dict[int, str]:
    characters: dict[int, str] = {}
    for block in re.findall(rb"beginbf\w+(.*?)endbf", cmap, re.DOTALL):
        for line in block.strip().splitlines():
            *codes, target = re.findall(rb"<(\w+)>", line)
            first, last = int(codes[0], 16), int(codes[-1], 16)
            start = int(target, 16)
            if len(target) == 8:
                start = ord(bytes.fromhex(target.decode()).decode("utf-16-be", "replace")[0])
            if start <= 0x10FFFF:
                characters |= {code: chr(start + code - first) for code in range(first, last + 1)}
    return characters


def true_type_font(pdf: pymupdf.Document, xref: int) -> PrintedFont:
    raw = pdf.xref_get_key(xref, "BaseFont")[1].split("+")[-1].encode("utf-8", "surrogateescape")
    try:
        name = raw.decode()
    except UnicodeDecodeError:
        name = raw.decode("cp949")
    tables = SFNTReader(io.BytesIO(pdf.extract_font(xref)[3]))
    head, outlines = tables["head"], tables["glyf"]
    (em,) = struct.unpack_from(">H", head, 18)
    ascent, descent = struct.unpack_from(">hh", tables["hhea"], 4)
    form, unit = (">I", 1) if head[51] else (">H", 2)
    starts = [unit * start for (start,) in struct.iter_unpack(form, tables["loca"])]
    font = PrintedFont(name, em, ascent / em, -descent / em)
    for (advance, _), start, end in zip(struct.iter_unpack(">Hh", tables["hmtx"]), starts, starts[1:]):
        ink = None
        if end - start > 10:
            left, bottom, right, top = struct.unpack_from(">4h", outlines, start + 2)
            ink = (left / em, bottom / em, right / em, top / em)
        font.glyphs.append(Metrics(advance / em, ink))
    return font


def type3_ink(procedure: bytes) -> Box | None:
    points = re.findall(rb"(%b) (%b) [mlc]\b" % (NUMBER, NUMBER), procedure)
    if not points:
        return None
    xs, ys = ([float(point[axis]) / 1000 for point in points] for axis in (0, 1))
    return min(xs), min(ys), max(xs), max(ys)


def type3_font(pdf: pymupdf.Document, xref: int) -> PrintedFont:
    widths = re.findall(r"-?[\d.]+", pdf.xref_object(referred(pdf, xref, "Widths")))
    names = re.findall(r"/(HFT\w+)", pdf.xref_object(referred(pdf, xref, "Encoding")))
    procedures = dict(re.findall(r"/(\w+) (\d+) 0 R", pdf.xref_object(referred(pdf, xref, "CharProcs"))))
    font = PrintedFont(None)
    for width, name in zip(widths, names):
        font.glyphs.append(Metrics(float(width) / 1000, type3_ink(pdf.xref_stream(int(procedures[name])))))
    return font


def read(path: Path) -> Iterator[Printed]:
    """In printing order."""
    fonts: dict[int, PrintedFont] = {}
    with pymupdf.open(path) as pdf:
        for page in pdf:
            resources = {}
            for xref, _, kind, _, resource, *_ in page.get_fonts():
                if xref not in fonts:
                    fonts[xref] = (type3_font if kind == "Type3" else true_type_font)(pdf, xref)
                    fonts[xref].characters = unicode_map(pdf.xref_stream(referred(pdf, xref, "ToUnicode")))
                resources[resource.encode()] = fonts[xref]
            yield from page_glyphs(page.read_contents(), resources)


def page_glyphs(content: bytes, fonts: dict[bytes, PrintedFont]) -> Iterator[Printed]:
    font = PrintedFont(None)
    for resource, array in TEXT_OPERATOR.findall(content):
        font = fonts.get(resource, font)
        codes, digits = b"".join(re.findall(rb"<(\w*)>", array)), 4 if font.name else 2
        for code in (int(codes[at : at + digits], 16) for at in range(0, len(codes), digits)):
            if code < len(font.glyphs) and (char := font.characters.get(code, UNMAPPED)) != UNMAPPED:
                metrics = font.glyphs[code]
                if font.name == "Wingdings-Regular" and metrics.ink:
                    char = chr(0xF000 + char.encode("cp1252", "replace")[0])
                yield Printed(char, font, metrics)
