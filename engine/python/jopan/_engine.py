"""Engines, documents and pages."""

from __future__ import annotations

import contextlib
import functools
import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal, TypeAlias

from . import _native
from ._errors import LimitError, NoSuchPageError
from ._values import FontUse, Limits, Loss, Metadata, Rendered

Source: TypeAlias = bytes | bytearray | memoryview | str | os.PathLike[str]


class Engine:
    """Holds the fonts. It serves any number of threads, and is pickled as its arguments.

    The fonts in `font_dirs` come first, then the installed ones if `system_fonts` is set, then the built-in
    ones. `threads` is how many work on one call.
    """

    def __init__(
        self,
        *,
        font_dirs: Iterable[str | os.PathLike[str]] = (),
        system_fonts: bool = False,
        threads: int = 1,
    ) -> None:
        if isinstance(font_dirs, str):
            raise TypeError("font_dirs is a list of folders, not one")
        if threads < 1:
            raise ValueError("threads must be at least 1")
        self.__setstate__(([os.path.abspath(folder) for folder in font_dirs], system_fonts, threads))

    def __getstate__(self) -> tuple[list[str], bool, int]:
        return self._arguments

    def __setstate__(self, arguments: tuple[list[str], bool, int]) -> None:
        self._arguments = arguments
        self._native = _native.Engine(*arguments)

    def open(
        self,
        source: Source,
        *,
        password: str | None = None,
        reflow: bool = False,
        limits: Limits | None = None,
    ) -> Document:
        """Opens a document from its bytes or its path. `reflow` ignores the line breaks saved in it."""
        limits = limits or Limits()
        return Document(self._native.open(_read(source, limits.file_bytes), password, reflow, limits))


class Document:
    """An open document, which is typeset only as far as it is used."""

    def __init__(self, native: _native.Document) -> None:
        self._native = native

    @property
    def format(self) -> str:
        """`hwp5`, `hwpx`, `hwp3` or `hwpml`."""
        return self._native.format()

    @property
    def is_signed(self) -> bool:
        """Whether there is a digital signature. It is not verified."""
        return self._native.is_signed()

    @property
    def metadata(self) -> Metadata:
        """The title, the author and the like."""
        return Metadata(*self._native.metadata())

    @property
    def fonts(self) -> list[FontUse]:
        """The fonts of the pages that have been typeset so far."""
        return [FontUse(*font) for font in self._native.fonts()]

    @property
    def page_count(self) -> int:
        """Typesets the whole document."""
        return self._native.page_count()

    def page(self, number: int) -> Page:
        """The page with this number, from 1."""
        if number < 1:
            raise NoSuchPageError("no-such-page", f"there is no page {number}: pages count from 1")
        return Page(number, self._native.page(number))

    def pages(self) -> Iterator[Page]:
        """The pages in order, each typeset when it is reached."""
        with contextlib.suppress(NoSuchPageError):
            yield from map(self.page, itertools.count(1))

    def to_pdf(
        self,
        *,
        pages: str = "1-",
        tagged: bool = True,
        pdf_a: bool = False,
        keep_image_resolution: bool = False,
    ) -> Rendered:
        """Renders the `pages`, as in "1-3,7,10-", into a PDF file."""
        return _rendered(self._native.to_pdf(pages, tagged, pdf_a, keep_image_resolution))


class Page:
    """A finished page. `width` and `height` are in points."""

    def __init__(self, number: int, native: _native.Page) -> None:
        self.number = number
        self.width, self.height = native.size()
        self._native = native

    def to_svg(self, *, keep_image_resolution: bool = False) -> Rendered:
        """Renders a self-contained SVG file."""
        return _rendered(self._native.to_svg(keep_image_resolution))

    def to_image(
        self,
        format: Literal["png", "jpg", "jpeg", "webp"] = "png",
        *,
        dpi: float = 96,
        size: int | None = None,
        quality: int = 90,
    ) -> Rendered:
        """Renders an image at `dpi`, or else with `size` pixels along its longer side. `quality` is JPEG's."""
        return _rendered(self._native.to_image(format, dpi, size, quality))


def open(
    source: Source, *, password: str | None = None, reflow: bool = False, limits: Limits | None = None
) -> Document:
    """Opens a document with the built-in fonts, which render alike on every machine."""
    return _default_engine().open(source, password=password, reflow=reflow, limits=limits)


@functools.cache
def _default_engine() -> Engine:
    return Engine()


def _read(source: Source, allowed: int) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    with Path(source).open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        if size > allowed:
            raise LimitError("limit", f"over the limit of {allowed} bytes in a file")
        # A pipe has no size, and one byte too many is enough for it to be refused.
        return file.read(size or allowed + 1)


def _rendered(file: _native.File) -> Rendered:
    data, warnings = file
    return Rendered(data, tuple(Loss(*warning) for warning in warnings))
