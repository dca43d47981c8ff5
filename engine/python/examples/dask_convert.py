"""Converts a folder of Hangul documents to PDF on a Dask cluster whose workers all see both folders.

python dask_convert.py IN OUT [SCHEDULER]
"""

import sys
import uuid
from collections import Counter
from pathlib import Path

import dask.bag
from distributed import Client

import jopan


def convert(path: Path, source: Path, target: Path) -> str:
    """Turns `a.hwp` into `a.hwp.pdf`, unless an earlier run has, and says how it went."""
    output = target / f"{path.relative_to(source)}.pdf"
    if output.exists():
        return "done before"
    try:
        pdf = jopan.open(path, limits=jopan.Limits(seconds=300)).to_pdf()
    except (jopan.Error, OSError) as error:
        print(f"{path}: {error}", file=sys.stderr)
        return "failed"
    # Dask may kill a task or run it twice, so the file appears only once it is whole.
    output.parent.mkdir(parents=True, exist_ok=True)
    partial = output.with_name(f".{uuid.uuid4()}.tmp")
    pdf.save(partial)
    partial.replace(output)
    return "converted"


def convert_folder(client: Client, source: Path, target: Path) -> Counter[str]:
    source, target = source.absolute(), target.absolute()
    paths = [path for path in source.rglob("*") if path.suffix.lower() in {".hwp", ".hwpx", ".hml"}]
    # A document takes milliseconds, so a task for each would keep the scheduler busier than the workers.
    bag = dask.bag.from_sequence(paths, partition_size=min(1000, len(paths) // 100 + 1))
    outcomes = bag.map(convert, source, target).frequencies()
    return Counter(dict(client.compute(outcomes).result()))


if __name__ == "__main__":
    source, target, *scheduler = sys.argv[1:]
    with (
        Client(*scheduler)
        if scheduler
        else Client(host="127.0.0.1", dashboard_address="127.0.0.1:0") as client
    ):
        print(dict(convert_folder(client, Path(source), Path(target))))
