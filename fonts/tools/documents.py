"""The characters of an HWPX or HWP 5 document, each with the fonts that the document asks for."""

import struct
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import olefile

LANGUAGES = ("hangul", "latin", "hanja", "japanese", "other", "symbol", "user")
HANGUL, LATIN, HANJA, JAPANESE, OTHER, SYMBOL, USER = range(7)
FACE_NAME, ID_MAPPINGS, CHAR_SHAPE, PARA_TEXT, PARA_CHAR_SHAPE = 19, 17, 21, 67, 68
ONE_UNIT_CONTROLS = {0, 10, 13, *range(24, 32)}


class Named(NamedTuple):
    """A font as a document names it."""

    name: str
    hft: bool


class Style(NamedTuple):
    font: Named
    bold: bool
    size: float  # In 1/7200 inch.
    ratio: int
    spacing: int
    font_space: bool


Shape = tuple[Style, ...]  # One style for each language.
Text = list[tuple[str, Shape]]


def language(char: str) -> int:
    code = ord(char)
    if 0xAC00 <= code <= 0xD7FF or 0x1100 <= code <= 0x11FF or 0x3131 <= code <= 0x318E:
        return HANGUL
    if char in "‘’“”" or (code < 0x250 and (code < 0x80 or char.isalpha())):
        return LATIN
    if 0x3400 <= code <= 0x9FFF or 0xF900 <= code <= 0xFAFF:
        return HANJA
    if 0x3041 <= code <= 0x30FF:
        return JAPANESE
    return OTHER if 0x370 <= code < 0x2000 else SYMBOL


def read(path: Path) -> Text:
    """Controls and the ends of paragraphs come as line feeds. Protected and HWP 3 files give nothing."""
    if zipfile.is_zipfile(path) and not olefile.isOleFile(str(path)):
        return list(read_hwpx(path))
    return list(read_hwp5(path)) if olefile.isOleFile(str(path)) else []


def hwpx_shapes(header: ElementTree.Element) -> dict[str, Shape]:
    fonts = {
        (group.get("lang", "").lower(), font.get("id")): Named(
            font.get("face", ""), font.get("type") == "HFT"
        )
        for group in header.iterfind(".//{*}fontface")
        for font in group
    }

    def style(shape: ElementTree.Element, lang: str) -> Style:
        def value(tag: str, default: str) -> str:
            child = shape.find("{*}" + tag)
            return default if child is None else child.get(lang, default)

        return Style(
            font=fonts.get((lang, value("fontRef", "0")), Named("", False)),
            bold=shape.find("{*}bold") is not None,
            size=int(shape.get("height", "1000")) * int(value("relSz", "100")) / 100,
            ratio=int(value("ratio", "100")),
            spacing=int(value("spacing", "0")),
            font_space=shape.get("useFontSpace") == "1",
        )

    return {
        shape.get("id", ""): tuple(style(shape, lang) for lang in LANGUAGES)
        for shape in header.iterfind(".//{*}charPr")
    }


def read_hwpx(path: Path) -> Iterator[tuple[str, Shape]]:
    with zipfile.ZipFile(path) as package:
        shapes = hwpx_shapes(ElementTree.fromstring(package.read("Contents/header.xml")))
        for name in package.namelist():
            if not name.startswith(("Contents/section", "Contents/masterpage")):
                continue
            for paragraph in ElementTree.fromstring(package.read(name)).iterfind(".//{*}p"):
                shape = None
                for run in paragraph.iterfind("{*}run"):
                    if shape := shapes.get(run.get("charPrIDRef", "")):
                        for text in run.iterfind("{*}t"):
                            pieces = [text.text or "", *(child.tail or "" for child in text)]
                            yield from ((char, shape) for char in "\n".join(pieces))
                if shape:
                    yield "\n", shape


def records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at + 4 <= len(data):
        (head,) = struct.unpack_from("<I", data, at)
        at, size = at + 4, head >> 20
        if size == 0xFFF:
            at, size = at + 4, struct.unpack_from("<I", data, at)[0]
        yield head & 0x3FF, data[at : at + size]
        at += size


def hwp5_shapes(info: bytes) -> list[Shape]:
    counts: tuple[int, ...] = ()
    fonts: list[Named] = []
    shapes: list[Shape] = []
    for tag, body in records(info):
        if tag == ID_MAPPINGS:
            counts = struct.unpack_from("<7i", body, 4)
        elif tag == FACE_NAME:
            (length,) = struct.unpack_from("<H", body, 1)
            fonts.append(Named(body[3 : 3 + 2 * length].decode("utf-16-le"), body[0] & 3 == 2))
        elif tag == CHAR_SHAPE:
            *values, size, flags = struct.unpack_from("<7H7B7b7B7biI", body)
            shapes.append(
                tuple(
                    Style(
                        font=fonts[min(sum(counts[:lang]) + values[lang], len(fonts) - 1)],
                        bold=bool(flags & 2),
                        size=size * values[21 + lang] / 100,
                        ratio=values[7 + lang],
                        spacing=values[14 + lang],
                        font_space=bool(flags >> 25 & 1),
                    )
                    for lang in range(len(LANGUAGES))
                )
            )
    return shapes


def hwp5_characters(body: bytes) -> Iterator[tuple[int, str]]:
    """Each character with its position in UTF-16 units."""
    units = struct.unpack_from(f"<{len(body) // 2}H", body)
    at = 0
    while at < len(units):
        if units[at] < 32:
            yield at, "\n"
            at += 1 if units[at] in ONE_UNIT_CONTROLS else 8
        else:
            length = 2 if 0xD800 <= units[at] < 0xDC00 else 1
            yield at, body[2 * at : 2 * (at + length)].decode("utf-16-le", "replace")[0]
            at += length


def read_hwp5(path: Path) -> Iterator[tuple[str, Shape]]:
    with olefile.OleFileIO(str(path)) as storage:
        flags = storage.openstream("FileHeader").read()[36]
        if flags & 6:
            return

        def stream(name: list[str]) -> bytes:
            data: bytes = storage.openstream(name).read()
            return zlib.decompress(data, -15) if flags & 1 else data

        shapes = hwp5_shapes(stream(["DocInfo"]))
        for name in storage.listdir():
            text = b""
            for tag, body in records(stream(name) if name[0] == "BodyText" else b""):
                if tag == PARA_TEXT:
                    text = body
                elif tag == PARA_CHAR_SHAPE:
                    changes = list(struct.iter_unpack("<II", body))
                    for at, char in hwp5_characters(text):
                        while len(changes) > 1 and changes[1][0] <= at:
                            del changes[0]
                        yield char, shapes[min(changes[0][1], len(shapes) - 1)]
                    text = b""
