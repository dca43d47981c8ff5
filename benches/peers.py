"""Times whole processes of jopan and of rhwp, in turn in one run, and prints tables in Markdown.

    peers.py compare FILE... [--rhwp PYTHON]   PDF and first page, beside rhwp and the floor
    peers.py scaling                           ten times the paragraphs, table rows and pictures
    peers.py corpus FOLDER                     every document, slowest for each page first
    peers.py fonts FILE...                     with the installed fonts and without
    peers.py batch FOLDER                      one job and two
    peers.py beside FILE... --earlier JOPAN    PDF, thumbnail and PNG pages, beside an earlier release
    peers.py snapshot FOLDER --earlier JOPAN   a check in which nothing has changed, likewise
    peers.py thumbnails FOLDER                 every document: the median and the slow end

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
Environment = dict[str, str] | None
RHWP = "import rhwp, sys; open(sys.argv[2], 'wb').write(rhwp.parse(sys.argv[1]).{})"


class Job(NamedTuple):
    command: Command
    runs_per_round: int = 1
    environment: Environment = None


class Cost(NamedTuple):
    milliseconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.milliseconds:,.{int(self.milliseconds < 20)}f} ms, {self.megabytes:,.0f} MB"


def peak_megabytes(command: Command, environment: Environment) -> float:
    # A child's peak starts from its parent's, so a small program measures it.
    with tempfile.NamedTemporaryFile("r") as peak:
        milliseconds(["/usr/bin/time", "-f", "%M", "-o", peak.name, *command], environment)
        return int(peak.read()) / 1024


def milliseconds(command: Command, environment: Environment) -> float:
    start = time.perf_counter()
    run = subprocess.run(command, check=False, env=environment, capture_output=True)
    if run.returncode != 0:
        raise SystemExit(f"{command} failed:\n{run.stderr.decode(errors='replace')}")
    return 1000 * (time.perf_counter() - start)


def costs(jobs: list[Job], rounds: int) -> list[Cost]:
    """The median time and the peak memory of each job. They take turns, since a machine's speed drifts."""
    peaks = [peak_megabytes(job.command, job.environment) for job in jobs]
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, own in zip(jobs, times):
            own.extend(milliseconds(job.command, job.environment) for _ in range(job.runs_per_round))
    return [Cost(statistics.median(own), peak) for own, peak in zip(times, peaks)]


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


def pdf_and_thumbnail(options: argparse.Namespace, file: Path, scratch: Path) -> list[Command]:
    return [
        [options.jopan, "render", "-q", file, "-o", scratch / "a.pdf"],
        [options.jopan, "thumbnail", "-q", file, "-o", scratch / "a.png"],
    ]


def compare(options: argparse.Namespace, scratch: Path) -> None:
    environment = {**os.environ, "LD_PRELOAD": "libfreetype.so.6"}
    ratios: list[list[float]] = []
    print(
        "| Document | jopan PDF | Floor | rhwp PDF | jopan thumbnail | rhwp page 1 |\n|---|---|---|---|---|---|"
    )
    for file in options.files:
        jobs = [Job(command, runs_per_round=7) for command in pdf_and_thumbnail(options, file, scratch)]
        for call in ("render_pdf()", "render_png(0)") if options.rhwp else ():
            jobs.append(Job([options.rhwp, "-c", RHWP.format(call), file, scratch / "b"], 1, environment))
        pdf, thumbnail, *theirs = costs(jobs, options.rounds)
        if theirs:
            ratios.append(
                [their.milliseconds / our.milliseconds for their, our in zip(theirs, (pdf, thumbnail))]
            )
        whole, first = map(str, theirs) if theirs else ("", "")
        least = floor(file, scratch / "a.pdf")
        print(f"| {file.name} | {pdf} | {least:.0f} ms | {whole} | {thumbnail} | {first} |")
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
        jobs = []
        for factor in 1, 10:
            write_document(scratch / f"{factor}.hwpx", body, factor * count)
            jobs.append(Job([options.jopan, "render", "--strict", scratch / f"{factor}.hwpx"], 3))
        once, tenfold = costs(jobs, options.rounds)
        growth = " | ".join(f"× {large / small:.1f}" for small, large in zip(once, tenfold))
        print(f"| {count:,} {body.__name__} | {once} | {tenfold} | {growth} |")


def documents_in(folder: Path) -> list[Path]:
    return sorted(file for file in folder.rglob("*") if file.suffix in (".hwp", ".hwpx", ".hml"))


def corpus(options: argparse.Namespace, scratch: Path) -> None:
    jobs, documents = [], []
    for file in documents_in(options.files[0]):
        info = subprocess.run([options.jopan, "info", "--json", file], check=False, capture_output=True)
        if info.returncode == 0:
            jobs.append(Job(pdf_and_thumbnail(options, file, scratch)[0]))
            documents.append((json.loads(info.stdout)["pages"], file.name))
    results = [
        (cost.milliseconds, *document) for cost, document in zip(costs(jobs, options.rounds), documents)
    ]
    for total, pages, name in sorted(results, key=lambda result: -result[0] / result[1])[:12]:
        print(f"{total / pages:7.1f} ms a page, {pages:4} pages  {name}")
    times, page_counts, _ = zip(*results)
    print(f"{len(times)} documents, {sum(page_counts)} pages, {sum(times) / 1000:.1f} s")
    print(f"median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


def fonts(options: argparse.Namespace, scratch: Path) -> None:
    print("| Document | Command | Installed fonts | Without |\n|---|---|---|---|")
    for file in options.files:
        for command in pdf_and_thumbnail(options, file, scratch):
            installed, without = costs(
                [Job(command), Job([*command, "--no-system-fonts"])], 7 * options.rounds
            )
            print(f"| {file.name} | {command[1]} | {installed} | {without} |")


def batch(options: argparse.Namespace, scratch: Path) -> None:
    command = [options.jopan, "batch", "-q", options.files[0], "-o", scratch, "--force", "--jobs"]
    one, two = costs([Job([*command, jobs]) for jobs in "12"], options.rounds)
    print(f"One job: {one}. Two: {two}, {one.milliseconds / two.milliseconds:.2f} times as fast")


def beside(options: argparse.Namespace, scratch: Path) -> None:
    print("| Document | Output | Earlier | Now | Times as fast | Size |\n|---|---|---|---|---|---|")
    outputs = {
        "PDF": (["render"], "a.pdf"),
        "thumbnail": (["thumbnail"], "a.png"),
        "PNG pages": (["render", "--dpi", "150", "--jobs", "1"], "a.png"),
    }
    for file in options.files:
        for name in options.outputs or outputs:
            command, output = outputs[name]
            folders = [Path(tempfile.mkdtemp(dir=scratch)) for _ in range(2)]
            jobs = [
                Job([program, *command, "-q", file, "-o", folder / output])
                for program, folder in zip((options.earlier, options.jopan), folders)
            ]
            earlier, now = costs(jobs, options.rounds * (1 if name == "PNG pages" else 7))
            before, after = (sum(path.stat().st_size for path in folder.iterdir()) for folder in folders)
            speed = earlier.milliseconds / now.milliseconds
            print(f"| {file.name} | {name} | {earlier} | {now} | {speed:.2f} | {after / before - 1:+.0%} |")


def snapshot(options: argparse.Namespace, scratch: Path) -> None:
    # With nowhere to keep its cache, jopan knows no earlier pass and renders every page.
    (scratch / "not a folder").touch()
    forgetful = {**os.environ, "XDG_CACHE_HOME": str(scratch / "not a folder")}
    jobs = []
    for name, program in ("earlier", options.earlier), ("now", options.jopan):
        command = [program, "snapshot", "-q", options.files[0], "--references", scratch / name]
        milliseconds([*command, "--update"], forgetful)
        jobs.append(Job(command, environment=forgetful))
    jobs.append(Job(jobs[-1].command, environment={**os.environ, "XDG_CACHE_HOME": str(scratch / "cache")}))
    earlier, *others = costs(jobs, options.rounds)
    print(f"Earlier: {earlier}")
    for name, cost in zip(("Now", "Now, remembering its passes"), others):
        print(f"{name}: {cost}, {earlier.milliseconds / cost.milliseconds:.1f} times as fast")


def thumbnails(options: argparse.Namespace, scratch: Path) -> None:
    commands = {file: pdf_and_thumbnail(options, file, scratch)[1] for file in documents_in(options.files[0])}
    files = [
        file
        for file, command in commands.items()
        if subprocess.run(command, check=False, capture_output=True).returncode == 0
    ]
    times = [cost.milliseconds for cost in costs([Job(commands[file]) for file in files], options.rounds)]
    for slow, file in sorted(zip(times, files), reverse=True)[:20]:
        print(f"{slow:6.1f} ms  {file.name}")
    median, slow = statistics.median(times), statistics.quantiles(times, n=100, method="inclusive")[-1]
    print(
        f"{len(files)} documents: median {median:.1f} ms, 99th percentile {slow:.1f} ms, × {slow / median:.2f}"
    )


def main() -> None:
    tasks = {
        task.__name__: task for task in (compare, scaling, corpus, fonts, batch, beside, snapshot, thumbnails)
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("task", choices=tasks)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--jopan", default="target/release/jopan", help="default: %(default)s")
    parser.add_argument("--rhwp", metavar="PYTHON")
    parser.add_argument("--earlier", metavar="JOPAN", help="the program of an earlier release")
    parser.add_argument("--output", dest="outputs", action="append", help="only these rows of `beside`")
    parser.add_argument("--rounds", type=int, default=5, help="default: %(default)s")
    options = parser.parse_args()
    if options.task in ("beside", "snapshot") and not options.earlier:
        parser.error(f"{options.task} needs --earlier")
    with tempfile.TemporaryDirectory() as scratch:
        tasks[options.task](options, Path(scratch))


if __name__ == "__main__":
    main()
