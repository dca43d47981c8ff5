"""Engines, documents and pages."""

from __future__ import annotations

import contextlib
import functools
import itertools
import operator
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

from . import _native
from ._errors import Error, NoSuchPageError
from ._input import Readable, Source, read
from ._values import FontUse, Limits, Loss, Metadata, Rendered, Text, Word, WordBox

if TYPE_CHECKING:
    from typing_extensions import Self


class Engine:
    """Holds the fonts. It serves any number of threads, and is pickled as its arguments.

    The fonts in `font_dirs` come first, then the installed ones if `system_fonts` is set, then the built-in
    ones. `threads` is the number of threads that work on one call.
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
        """Opens a document from bytes, a path or a binary file.

        `reflow` ignores the line and page breaks that Hangul saved in the file, and computes them anew.
        """
        limits = limits or Limits()
        return Document(self._native.open(read(source, limits.file_bytes), password, reflow, limits))


class Document:
    """An open document, which is typeset only as far as it is used. It can be indexed like its `pages`."""

    def __init__(self, native: _native.Document) -> None:
        self._native = native

    def __len__(self) -> int:
        return self.page_count

    def __bool__(self) -> bool:
        # There is always a page. Python would otherwise ask `len`, which typesets them all.
        return True

    def __iter__(self) -> Iterator[Page]:
        return iter(self.pages)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Page: ...
    @overload
    def __getitem__(self, index: slice) -> list[Page]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Page | list[Page]:
        return self.pages[index]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """There is nothing to close: the file was read whole when it was opened."""

    def __repr__(self) -> str:
        title = self.metadata.title
        return f"<jopan.Document {self.format}{f' {title!r}' if title else ''}>"

    def _repr_png_(self) -> bytes:
        return self.page(1)._repr_png_()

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
        """The number of pages. Counting them typesets the whole document."""
        return self._native.page_count()

    def page(self, number: int) -> Page:
        """The page with this number, from 1."""
        if not 1 <= number <= sys.maxsize:
            raise NoSuchPageError("no-such-page", f"there is no page {number}: pages count from 1")
        return Page(self, number, self._native.page(number))

    @property
    def pages(self) -> Pages:
        """The pages as a list, which counts from 0."""
        return Pages(self)

    def to_pdf(
        self,
        *,
        pages: str = "1-",
        tagged: bool = True,
        pdf_a: bool | Literal["2b", "2u", "3b"] = False,
        pdf_ua: bool = False,
        keep_image_resolution: bool = False,
    ) -> Rendered:
        """Renders the `pages`, as in "1-3,7,10-", into a PDF file. `pdf_a=True` is PDF/A-2b."""
        return merge(
            [self],
            pages=pages,
            tagged=tagged,
            pdf_a=pdf_a,
            pdf_ua=pdf_ua,
            keep_image_resolution=keep_image_resolution,
        )

    @property
    def text(self) -> str:
        """The plain text, with a form feed between pages. `to_text` also says what was left out of it."""
        return self.to_text().text

    def to_text(
        self,
        format: Literal["txt", "md", "json"] = "txt",
        *,
        pages: str = "1-",
        headers: bool = False,
        words: bool = False,
        picture_folder: str | None = None,
    ) -> Text:
        """The text of the `pages` as plain text, Markdown or JSON.

        `headers` adds headers and footers to the first two, and `words` adds each word's boxes to JSON.
        `picture_folder` asks for the pictures, and names the folder in which the text looks for them.
        """
        file, pictures = self._native.to_text(format, pages, headers, words, picture_folder)
        rendered = _rendered(file)
        return Text(rendered.data, rendered.warnings, dict(pictures))


class Pages(Sequence["Page"]):
    """The pages of a document, each typeset when it is reached. `len` and negative indices reach them all."""

    def __init__(self, document: Document) -> None:
        self._document = document

    def __len__(self) -> int:
        return self._document.page_count

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Page]:
        return self._numbered(itertools.count(1))

    def __call__(self) -> Iterator[Page]:
        """`document.pages()` is `iter(document.pages)`."""
        return iter(self)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Page: ...
    @overload
    def __getitem__(self, index: slice) -> list[Page]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Page | list[Page]:
        if isinstance(index, slice):
            counts_from_start = (
                index.stop is not None and min(index.start or 0, index.stop, index.step or 0) >= 0
            )
            last = index.stop if counts_from_start else len(self)
            return list(self._numbered(range(1, last + 1)[index]))
        place = operator.index(index)
        if place < 0 and -place > len(self):
            raise NoSuchPageError("no-such-page", f"there is no page at index {place} among {len(self)}")
        return self._document.page(place + 1 if place >= 0 else len(self) + place + 1)

    def __repr__(self) -> str:
        return f"<pages of {self._document!r}>"

    def _numbered(self, numbers: Iterable[int]) -> Iterator[Page]:
        with contextlib.suppress(NoSuchPageError):
            yield from map(self._document.page, numbers)


class Page:
    """A finished page. `number` counts from 1, and `width` and `height` are in points."""

    def __init__(self, document: Document, number: int, native: _native.Page) -> None:
        self.number = number
        self.width, self.height = native.size()
        self._document = document
        self._native = native

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Page) and (self._document, self.number) == (other._document, other.number)

    def __hash__(self) -> int:
        return hash((self._document, self.number))

    def __repr__(self) -> str:
        return f"<jopan.Page {self.number}, {self.width:.0f} x {self.height:.0f} pt>"

    def _repr_png_(self) -> bytes:
        return self.to_image().data

    @property
    def text(self) -> str:
        """The plain text, in reading order, without the header and footer."""
        return self._native.text()

    @property
    def words(self) -> list[Word]:
        """The words in reading order, with those of the header and footer."""
        return [Word(text, tuple(map(WordBox._make, boxes))) for text, boxes in self._native.words()]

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
        """Renders an image at `dpi`, or else with `size` pixels along its longer side. `quality` is for JPEG."""
        return _rendered(self._native.to_image(format, dpi, size, quality))


def open(
    source: Source, *, password: str | None = None, reflow: bool = False, limits: Limits | None = None
) -> Document:
    """Opens a document with the built-in fonts, which render alike on every machine."""
    return _default_engine().open(source, password=password, reflow=reflow, limits=limits)


def merge(
    documents: Iterable[Document | Source],
    *,
    pages: str = "1-",
    tagged: bool = True,
    pdf_a: bool | Literal["2b", "2u", "3b"] = False,
    pdf_ua: bool = False,
    keep_image_resolution: bool = False,
) -> Rendered:
    """Renders documents into one PDF file, which has the metadata and the limits of the first.

    Those that are not yet open are opened as by `open`. `pages` chooses the same pages of each
    document, and a warning has the number that its page has in its own document.
    """
    if isinstance(documents, Document | str | bytes | os.PathLike | Readable):
        raise TypeError("documents is a list of documents, not one")
    opened = []
    for place, document in enumerate(documents, 1):
        try:
            opened.append((document if isinstance(document, Document) else open(document))._native)
        except Error as error:
            raise type(error)(error.code, f"document {place}: {error}") from None
    if not opened:
        raise ValueError("there is no document to merge")
    options = {
        "pages": pages,
        "tagged": tagged,
        "pdf_a": "2b" if pdf_a is True else pdf_a or None,
        "pdf_ua": pdf_ua,
        "keep_image_resolution": keep_image_resolution,
    }
    return _rendered(opened[0].to_pdf(opened[1:], options))


@functools.cache
def _default_engine() -> Engine:
    return Engine()


def _rendered(file: _native.File) -> Rendered:
    data, warnings = file
    return Rendered(data, tuple(Loss(*warning) for warning in warnings))
