"""Times whole processes of jopan and of rhwp, in turn in one run, and prints tables in Markdown.

    peers.py compare FILE... [--rhwp PYTHON]   PDF and first page, beside rhwp and the floor
    peers.py scaling                           ten times the paragraphs, table rows and pictures
    peers.py corpus FOLDER                     every document, slowest for each page first

PYTHON is an interpreter that has rhwp-python. This script needs olefile and pymupdf.
"""

import argparse
import json
import os
import statistics
import struct
import subprocess
import tempfile
import time
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import olefile
import pymupdf

Command = list[str | Path]
RHWP = "import rhwp, sys; open(sys.argv[2], 'wb').write(rhwp.parse(sys.argv[1]).{})"


class Cost(NamedTuple):
    milliseconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.milliseconds:,.0f} ms, {self.megabytes:,.0f} MB"


def cost(command: Command, runs: int, environment: dict[str, str] | None = None) -> Cost:
    """The median time and the peak memory of a command."""
    # A child's peak starts from its parent's, so a small program measures it.
    with tempfile.NamedTemporaryFile("r") as peak:
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak.name, *command], check=True, env=environment)
        megabytes = int(peak.read()) / 1024
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, check=True, env=environment)
        times.append(time.perf_counter() - start)
    return Cost(1000 * statistics.median(times), megabytes)


def floor(document: Path, pdf: Path) -> float:
    """Milliseconds to inflate the document and to deflate the PDF's streams, with zlib on one core."""
    with olefile.OleFileIO(document) as storage:
        packed = [storage.openstream(name).read() for name in storage.listdir()]
    with pymupdf.open(pdf) as output:
        numbers = range(1, output.xref_length())
        plain = [output.xref_stream(n) for n in numbers if "Flate" in output.xref_get_key(n, "Filter")[1]]
    start = time.perf_counter()
    for stream in packed:
        with suppress(zlib.error):
            zlib.decompressobj(-15).decompress(stream)
    for stream in plain:
        zlib.compress(stream, 1)
    return 1000 * (time.perf_counter() - start)


def compare(options: argparse.Namespace, scratch: Path) -> None:
    environment = {**os.environ, "LD_PRELOAD": "libfreetype.so.6"}
    ratios: list[tuple[float, float]] = []
    print(
        "| Document | jopan PDF | Floor | rhwp PDF | jopan thumbnail | rhwp page 1 |\n|---|---|---|---|---|---|"
    )
    for file in options.files:
        pdf = cost([options.jopan, "render", "-q", file, "-o", scratch / "a.pdf"], options.runs)
        thumbnail = cost([options.jopan, "thumbnail", "-q", file, "-o", scratch / "a.png"], options.runs)
        theirs: list[Cost | str] = ["", ""]
        if options.rhwp:
            calls = (RHWP.format(call) for call in ("render_pdf()", "render_png(0)"))
            whole, first = (
                cost([options.rhwp, "-c", call, file, scratch / "b"], 1, environment) for call in calls
            )
            ratios.append(
                (whole.milliseconds / pdf.milliseconds, first.milliseconds / thumbnail.milliseconds)
            )
            theirs = [whole, first]
        least = floor(file, scratch / "a.pdf")
        print(f"| {file.name} | {pdf} | {least:.0f} ms | {theirs[0]} | {thumbnail} | {theirs[1]} |")
    for name, factors in zip(("PDF", "Thumbnail"), zip(*ratios)):
        print(f"{name}: {statistics.geometric_mean(factors):.0f} times as fast (geometric mean)")


def paragraph(content: str) -> str:
    return f'<p><run charPrIDRef="0">{content}</run></p>'


def paragraphs(count: int) -> str:
    return paragraph(f"<t>{'봄이 오면 강가의 버드나무가 먼저 푸른 잎을 낸다. ' * 4}</t>") * count


def rows(count: int) -> str:
    def cell(row: int, column: int) -> str:
        text = f"<subList>{paragraph(f'<t>칸 {row}</t>')}</subList>"
        return f'<tc>{text}<cellAddr rowAddr="{row}" colAddr="{column}"/><cellSz width="10000" height="1500"/></tc>'

    cells = "".join(f"<tr>{''.join(cell(row, column) for column in range(4))}</tr>" for row in range(count))
    place = '<pos treatAsChar="0" flowWithText="1" vertRelTo="PARA" horzRelTo="COLUMN"/>'
    return paragraph(f'<tbl pageBreak="CELL" textWrap="TOP_AND_BOTTOM">{place}{cells}</tbl>')


def pictures(count: int) -> str:
    size = '<orgSz width="9000" height="9000"/><sz width="9000" height="9000"/><pos treatAsChar="1"/>'
    return "".join(paragraph(f'<pic>{size}<img binaryItemIDRef="image{n}"/></pic>') for n in range(count))


def bitmap(seed: int) -> bytes:
    header = struct.pack("<2sI4xIIiiHH24x", b"BM", 54 + 64 * 64 * 3, 54, 40, 64, 64, 1, 24)
    return header + seed.to_bytes(3, "little") * (64 * 64)


def write_document(path: Path, body: Callable[[int], str], count: int) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("mimetype", "application/hwp+zip")
        package.writestr("Contents/header.xml", "<head/>")
        package.writestr("Contents/section0.xml", f"<sec>{body(count)}</sec>")
        for number in range(count if body is pictures else 0):
            package.writestr(f"BinData/image{number}.bmp", bitmap(number))


def scaling(options: argparse.Namespace, scratch: Path) -> None:
    print("| Content | Once | Ten times | Time | Memory |\n|---|---|---|---|---|")
    for body, count in (paragraphs, 2000), (rows, 2000), (pictures, 200):
        costs = []
        for factor in 1, 10:
            write_document(scratch / "a.hwpx", body, factor * count)
            costs.append(cost([options.jopan, "render", "--strict", scratch / "a.hwpx"], options.runs))
        growth = " | ".join(f"× {large / small:.1f}" for small, large in zip(*costs))
        print(f"| {count:,} {body.__name__} | {costs[0]} | {costs[1]} | {growth} |")


def corpus(options: argparse.Namespace, scratch: Path) -> None:
    results = []
    for file in sorted(options.files[0].rglob("*.hwp*")):
        info = subprocess.run([options.jopan, "info", "--json", file], check=False, capture_output=True)
        if info.returncode == 0:
            start = time.perf_counter()
            subprocess.run([options.jopan, "render", "-q", file, "-o", scratch / "a.pdf"], check=True)
            results.append(
                (1000 * (time.perf_counter() - start), json.loads(info.stdout)["pages"], file.name)
            )
    for milliseconds, pages, name in sorted(results, key=lambda result: -result[0] / result[1])[:12]:
        print(f"{milliseconds / pages:7.1f} ms a page, {pages:4} pages  {name}")
    times, page_counts, _ = zip(*results)
    print(f"{len(times)} documents, {sum(page_counts)} pages, {sum(times) / 1000:.1f} s")
    print(f"median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


def main() -> None:
    tasks = {task.__name__: task for task in (compare, scaling, corpus)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("task", choices=tasks)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--jopan", default="target/release/jopan", help="default: %(default)s")
    parser.add_argument("--rhwp", metavar="PYTHON")
    parser.add_argument("--runs", type=int, default=9, help="of jopan; default: %(default)s")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        tasks[options.task](options, Path(scratch))


if __name__ == "__main__":
    main()
