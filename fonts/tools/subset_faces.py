"""Cuts the bundled faces from their upstream files.

    subset_faces.py FONTS

FONTS holds, at any depth, the files of the Debian packages fonts-noto-cjk, fonts-noto-core, fonts-croscore,
fonts-dejavu-core and fonts-symbola. Hinting is dropped, since glyphs are drawn as outlines.
"""

import argparse
from collections.abc import Iterable
from pathlib import Path

import uharfbuzz as hb

ROOT = Path(__file__).parent.parent
KOREAN = 1  # The face's place in the Noto CJK collections.
HANJA = {*range(0x3400, 0x4DC0), *range(0x4E00, 0xA000), *range(0xF900, 0xFB00)}
SUPPLEMENTARY_HANJA = range(0x20000, 0x40000)
KOREAN_FEATURES = ("ccmp", "kern", "ljmo", "vjmo", "tjmo", "mark", "vert")
STYLES = ("Regular", "Bold", "Italic", "BoldItalic")
SCRIPTS = ("NaskhArabic", "SansThai", "SansKhmer", "SansDevanagari")


def load(path: Path, index: int = 0) -> hb.Face:
    return hb.Face(hb.Blob.from_file_path(path), index)


def write(face: hb.Face, codes: Iterable[int], out: str, features: Iterable[str] | None = None) -> set[int]:
    """Keeps the usual layout features unless others are named. Returns the characters kept."""
    plan = hb.SubsetInput()
    plan.unicode_set.update(set(codes))
    plan.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE
    plan.name_id_set.update({7, 13, 14})
    if features is not None:
        plan.layout_feature_tag_set.clear()
        plan.layout_feature_tag_set.update({int.from_bytes(tag.encode(), "big") for tag in features})
    subset = plan.subset(face)
    (ROOT / out).parent.mkdir(parents=True, exist_ok=True)
    (ROOT / out).write_bytes(subset.blob.data)
    return set(subset.unicodes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fonts", type=Path)
    files = {path.name: path for path in parser.parse_args().fonts.rglob("*.tt[fc]")}

    def whole(name: str, crate: str) -> set[int]:
        face = load(files[name])
        return write(face, face.unicodes, f"{crate}/data/{name}")

    for design in "Serif", "Sans":
        crate = design.lower()
        covered = set(load(ROOT / f"{crate}/data/Noto{design}KR-Regular.otf").unicodes)
        codes = covered - HANJA - set(SUPPLEMENTARY_HANJA)
        bold = load(files[f"Noto{design}CJK-Bold.ttc"], KOREAN)
        write(bold, codes, f"{crate}/data/Noto{design}KR-Bold.otf", KOREAN_FEATURES)
    rest = load(files["NotoSansCJK-Regular.ttc"], KOREAN)
    covered |= write(rest, set(rest.unicodes) - covered, "hanja/data/NotoSansCJK-Supplement.otf", ())
    for family in "Arimo", "Tinos", "Cousine":
        for style in STYLES:
            covered |= whole(f"{family}-{style}.ttf", "latin")
    for script in SCRIPTS:
        whole(f"Noto{script}-Regular.ttf", "symbols")
    covered |= whole("DejaVuSans.ttf", "symbols")
    symbola = load(files["Symbola_hint.ttf"])
    symbols = {code for code in symbola.unicodes if 0x2000 <= code < 0x2E80 or 0x1F000 <= code < 0x20000}
    write(symbola, symbols - covered, "symbols/data/Symbola.ttf", ())


if __name__ == "__main__":
    main()
