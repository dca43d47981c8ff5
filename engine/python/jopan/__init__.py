"""Renders Hancom Hangul documents (HWPX, HWP 5, HWP 3, HWPML) to PDF, SVG, PNG and text.

    document = jopan.open("notice.hwp")
    document.to_pdf().save("notice.pdf")
    document.pages[0].to_image(size=256).save("notice.png")

본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다.
"""

from . import _native
from ._compare import ChangedPage, Comparison, Edit, Region, compare
from ._engine import Document, Engine, Page, Pages, merge, open
from ._errors import DamagedError, Error, LimitError, NoSuchPageError, NotHangulError, ProtectedError
from ._values import FontUse, Limits, Loss, Metadata, Rendered, Text, Word, WordBox

__version__ = _native.VERSION

__all__ = [
    "ChangedPage",
    "Comparison",
    "DamagedError",
    "Document",
    "Edit",
    "Engine",
    "Error",
    "FontUse",
    "LimitError",
    "Limits",
    "Loss",
    "Metadata",
    "NoSuchPageError",
    "NotHangulError",
    "Page",
    "Pages",
    "ProtectedError",
    "Region",
    "Rendered",
    "Text",
    "Word",
    "WordBox",
    "compare",
    "merge",
    "open",
]
