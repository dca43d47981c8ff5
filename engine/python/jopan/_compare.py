"""Finding what differs between two sets of pages."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._engine import Document, open
from ._input import Source, read
from ._values import Limits, Loss, Rendered

File: TypeAlias = Source | Rendered
Side: TypeAlias = Document | File | Sequence[File]

_IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff")


class Region(NamedTuple):
    """A box around a cluster of changed pixels, in pixels from the top left."""

    x: int
    y: int
    width: int
    height: int


@dataclass(frozen=True)
class Edit:
    """Words that differ."""

    kind: str
    """`replaced`, `inserted`, `removed` or `moved`."""
    expected: str
    actual: str


@dataclass(frozen=True, kw_only=True)
class ChangedPage:
    """A page that differs."""

    page: int
    """Its number, from 1: on the actual side, unless it was removed."""
    expected_page: int | None
    change: str
    """`content`, `size`, `added` or `removed`."""
    pixels: int
    regions: tuple[Region, ...]
    text: str | None
    """`changed`, `moved` or `same`, if both sides have their words."""
    edits: tuple[Edit, ...]


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """What differs between two sets of pages."""

    changed_pages: tuple[ChangedPage, ...]
    expected_pages: int
    actual_pages: int
    dpi: float
    expected_warnings: tuple[Loss, ...]
    actual_warnings: tuple[Loss, ...]
    html: str = field(repr=False)
    """A self-contained web page that shows the changed pages."""

    @property
    def same(self) -> bool:
        """Whether nothing changed."""
        return not self.changed_pages

    def __bool__(self) -> bool:
        # `assert compare(a, b)` would otherwise pass whatever had changed.
        raise TypeError("a comparison is neither true nor false: ask for its `same`")

    def _repr_html_(self) -> str:
        # The frame keeps the report's styles and script apart from the notebook's.
        size = "width: 100%; height: 40em; border: 0"
        return f'<iframe sandbox="allow-scripts" style="{size}" srcdoc="{html.escape(self.html)}"></iframe>'


def compare(
    expected: Side,
    actual: Side,
    *,
    dpi: float | None = None,
    pages: str = "1-",
    tolerance: int = 4,
    threshold: int = 0,
    threshold_share: float = 0,
    ignore_regions: Sequence[str] = (),
    ignore_text: Sequence[str] = (),
    ignore_anti_aliasing: bool = False,
    pictures: bool = True,
    limits: Limits | None = None,
) -> Comparison:
    """Compares two sides. Each is a document, a PDF file, an image of a page or a list of those images.

    A pixel has changed if a colour differs by more than `tolerance`, out of 255. A page has changed if its
    changed pixels exceed both `threshold`, a number, and `threshold_share`, a share from 0 to 1.
    `ignore_regions` are written as in "1:150,10,50,20mm", and `ignore_text` are regular expressions. Without
    `pictures` the report only lists the pages. `limits` apply to the sides that are not yet open.
    """
    if not (0 <= tolerance <= 255 and threshold >= 0 and 0 <= threshold_share <= 1):
        raise ValueError("tolerance is from 0 to 255, threshold at least 0, and threshold_share from 0 to 1")
    if isinstance(ignore_regions, str) or isinstance(ignore_text, str):
        raise TypeError("ignore_regions and ignore_text are lists of strings, not one")
    limits = limits or Limits()
    options = {
        "dpi": dpi,
        "tolerance": tolerance,
        "pages": pages,
        "threshold": threshold,
        "threshold_share": threshold_share,
        "ignore_regions": ignore_regions,
        "ignore_text": ignore_text,
        "ignore_anti_aliasing": ignore_anti_aliasing,
        "pictures": pictures,
    }
    found = _native.compare_pages(_opened(expected, limits), _opened(actual, limits), options)
    found["changed_pages"] = tuple(map(_changed_page, found["changed_pages"]))
    for side in ("expected_warnings", "actual_warnings"):
        found[side] = tuple(Loss(*warning) for warning in found[side])
    return Comparison(**found)


def _changed_page(found: dict[str, Any]) -> ChangedPage:
    found["regions"] = tuple(Region(*region) for region in found["regions"])
    found["edits"] = tuple(Edit(*edit) for edit in found["edits"])
    return ChangedPage(**found)


def _opened(side: Side, limits: Limits) -> _native.Side:
    if isinstance(side, Document):
        return _native.Side.document(side._native)
    if isinstance(side, Sequence) and not isinstance(side, str | bytes | bytearray | memoryview):
        if not side:
            raise ValueError("a list of images needs at least one")
        return _native.Side.images([_bytes_of(image, limits) for image in side], limits)
    data = _bytes_of(side, limits)
    if data.startswith(b"%PDF-"):
        return _native.Side.pdf(data, limits)
    if data.startswith(_IMAGE_SIGNATURES):
        return _native.Side.images([data], limits)
    return _native.Side.document(open(data, limits=limits)._native)


def _bytes_of(file: File, limits: Limits) -> bytes:
    return file.data if isinstance(file, Rendered) else read(file, limits.file_bytes)
