"""Pairs the glyphs of Hangul's PDFs with the characters of the documents that they were printed from."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import documents
from documents import Named, Style
from prints import Printed

CONTEXTS = (8, 3, 1)  # Lengths of text to match by, the surest first.


class Match(NamedTuple):
    printed: Printed
    style: Style


def pairs(corpus: Path) -> list[tuple[Path, Path]]:
    """Each PDF that `index.tsv` lists, with one document that it was printed from."""
    with (corpus / "index.tsv").open(encoding="utf-8") as index:
        rows = {row["reference"]: row["document"] for row in csv.DictReader(index, delimiter="\t")}
    return [(corpus / document, corpus / pdf) for pdf, document in sorted(rows.items())]


def places(text: str, styles: list[Style], printed: str, length: int) -> Iterator[tuple[int, int]]:
    """Printed and written positions of each stretch of text that the document has in one set of styles only."""
    first: dict[str, int | None] = {}
    for at in range(len(text) - length + 1):
        other = first.setdefault(text[at : at + length], at)
        if other is not None and other != at and styles[other : other + length] != styles[at : at + length]:
            first[text[at : at + length]] = None
    for at in range(len(printed) - length + 1):
        if (start := first.get(printed[at : at + length])) is not None:
            yield at, start


def matches(document: Path, glyphs: list[Printed]) -> list[Match]:
    written = documents.read(document)
    visible = [at for at, (char, _) in enumerate(written) if not char.isspace()]
    text = "".join(written[at][0] for at in visible)
    styles = [written[at][1][documents.language(written[at][0])] for at in visible]
    glyphs = [glyph for glyph in glyphs if not glyph.char.isspace()]
    printed = "".join(glyph.char for glyph in glyphs)
    found: dict[int, int] = {}
    known: set[tuple[Named, int]] = set()
    for length in CONTEXTS:
        for at, start in places(text, styles, printed, length):
            for here, place in zip(range(at, at + length), range(start, start + length)):
                if here in found:
                    continue
                # Page numbers and the like are not in the text, and match a short stretch of it by chance.
                pairing = styles[place].font, id(glyphs[here].font)
                if length == CONTEXTS[0] or pairing in known or not text[place].isascii():
                    found[here] = place
                    known.add(pairing)
    return [Match(glyphs[at], styles[place]) for at, place in sorted(found.items())]
