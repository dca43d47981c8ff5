"""Counts what a corpus of documents and their PDFs shows of each font."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import matching
import prints
from documents import Named
from matching import Match
from prints import Metrics

Sightings = Counter[tuple[str, Metrics]]


@dataclass
class Survey:
    """Fonts go by their names in the PDFs, and HFT fonts by `hft:` and their names in the documents."""

    own: dict[str, Sightings] = field(default_factory=lambda: defaultdict(Counter))
    # The glyphs of other fonts that were printed for characters that the font lacks.
    borrowed: dict[str, Sightings] = field(default_factory=lambda: defaultdict(Counter))
    ascent_and_descent: dict[str, tuple[float, float]] = field(default_factory=dict)


def source(match: Match) -> str:
    return match.printed.font.name or f"hft:{match.style.font.name}"


def add_matches(survey: Survey, matches: list[Match]) -> None:
    printed_as: dict[Named, Counter[str]] = defaultdict(Counter)
    for match in matches:
        if match.printed.char.isalnum():
            printed_as[match.style.font][source(match)] += 1
    usual = {named: counts.most_common(1)[0][0] for named, counts in printed_as.items()}
    for match in matches:
        glyph, font = match.printed, usual.get(match.style.font)
        sighting = glyph.char, glyph.metrics
        if font and font != source(match):
            survey.borrowed[font][sighting] += 1
        elif font and not glyph.font.name:
            survey.own[font][sighting] += 1
            # A whole em is the width of a blank of any kind, not that of the font's own space.
            if glyph.font.space and glyph.font.space.advance < 1:
                survey.own[font][" ", glyph.font.space] += 1


def take(corpus: Path) -> Survey:
    survey = Survey()
    for document, pdf in matching.pairs(corpus):
        glyphs = list(prints.read(pdf))
        for char, font, metrics in glyphs:
            if font.name:
                survey.own[font.name][char, metrics] += 1
                survey.ascent_and_descent[font.name] = font.ascent, font.descent
        add_matches(survey, matching.matches(document, glyphs))
    return survey
