"""Plain values, all of which can be pickled."""

import base64
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol


class Writable(Protocol):
    """A file that is open for writing in binary mode, a response or the like."""

    def write(self, data: bytes, /) -> object: ...


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on the work that an untrusted document can cause."""

    file_bytes: int = 512 << 20
    inflated_bytes: int = 512 << 20
    nesting: int = 32
    table_cells: int = 1_000_000
    pages: int = 20_000
    image_pixels: int = 150_000_000
    output_pixels: int = 150_000_000
    seconds: float | None = None
    """The time limit for all work on the document, counted from when it is opened."""


@dataclass(frozen=True)
class Loss:
    """Something that could not be read or drawn. `page` is None if it concerns the whole document."""

    code: str
    page: int | None
    message: str

    def __str__(self) -> str:
        return self.message if self.page is None else f"page {self.page}: {self.message}"


@dataclass(frozen=True)
class Rendered:
    """A file's bytes, and what was left out of them."""

    data: bytes = field(repr=False)
    warnings: tuple[Loss, ...]

    def save(self, path: str | os.PathLike[str] | Writable) -> None:
        """Writes the bytes to a path, or to a binary file, which is left open."""
        if isinstance(path, str | os.PathLike):
            Path(path).write_bytes(self.data)
            return
        # A file without a buffer may take a part only, and then says how much.
        rest = self.data
        while isinstance(taken := path.write(rest), int) and 0 < taken < len(rest):
            rest = rest[taken:]

    def __bytes__(self) -> bytes:
        return self.data

    # A notebook shows the first of these that is not None.

    def _repr_png_(self) -> bytes | None:
        return self.data if self.data.startswith(b"\x89PNG") else None

    def _repr_jpeg_(self) -> bytes | None:
        return self.data if self.data.startswith(b"\xff\xd8") else None

    def _repr_html_(self) -> str | None:
        # As an image, an SVG file shares no ids with the other pages in the notebook.
        if self.data.startswith((b"<svg ", b"<?xml ")):
            kind = "svg+xml"
        elif self.data.startswith(b"RIFF") and self.data[8:12] == b"WEBP":
            kind = "webp"
        else:
            return None
        return f'<img alt="A page" src="data:image/{kind};base64,{base64.b64encode(self.data).decode()}">'


@dataclass(frozen=True)
class Text(Rendered):
    """A file of text in UTF-8. `pictures` has the files that it refers to, by name; `save` writes none of them."""

    pictures: dict[str, bytes] = field(repr=False, hash=False)

    @property
    def text(self) -> str:
        """The file as a string."""
        return self.data.decode()

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> None:
        """A text is no picture, even if it starts as an SVG file does."""


class WordBox(NamedTuple):
    """A rectangle, in points from the top left of its page."""

    page: int
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Word:
    """The text between two spaces, with a box for each line that holds some of it."""

    text: str
    boxes: tuple[WordBox, ...]


@dataclass(frozen=True)
class Metadata:
    """What a document's properties say about it."""

    title: str | None
    author: str | None
    subject: str | None
    keywords: str | None


@dataclass(frozen=True)
class FontUse:
    """A font that a document asks for, and the one that draws it."""

    requested: str
    used: str
    substituted: bool
    widths: str = "borrowed"
    """Where its widths come from: `own`, `measured`, `estimated` or `borrowed`."""
