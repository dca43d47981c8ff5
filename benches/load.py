"""Loads a server of its own on 127.0.0.1, and checks every answer and the server's memory.

One request in ten carries a broken file. A sound one must get the very bytes that the command line writes.
"""

import argparse
import http.client
import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

HOST = "127.0.0.1"
ROUNDS = 10
ROUTES = {
    "/render": "render - -o -",
    "/thumbnail?size=256": "thumbnail - -o - --size 256",
    "/info": "info - --json",
}
# How far memory may rise in the second half of the run, once the caches have filled in the first.
ALLOWED_GROWTH = 1.15


@dataclass(frozen=True)
class Case:
    path: str
    body: bytes
    status: int
    answer: bytes | str
    """The whole body, or an error's code."""


def letter(number: int) -> bytes:
    """A page of a few lines, as HWPML."""
    lines = (f"제{number}호 공문의 {line}번째 항목을 알립니다. Item {line}." for line in range(1, number + 5))
    paragraphs = "".join(f"<P><TEXT><CHAR>{line}</CHAR></TEXT></P>" for line in lines)
    return f"<HWPML><HEAD/><BODY><SECTION>{paragraphs}</SECTION></BODY></HWPML>".encode()


def make_cases(program: str) -> list[Case]:
    sample = (Path(__file__).parents[1] / "docs" / "sample.hwpx").read_bytes()
    broken = [
        (b"%PDF-1.7\n", 415, "not-hangul"),
        (sample[:300], 422, "damaged"),
        (b"<HWPML>", 422, "damaged"),
    ]
    cases = []
    for (path, command), (body, status, code) in zip(ROUTES.items(), broken, strict=True):
        for document in [sample, *map(letter, range(1, 9))]:
            arguments = [program, *command.split(), "--no-system-fonts"]
            answer = subprocess.run(arguments, input=document, capture_output=True, check=True).stdout
            cases.append(Case(path, document, 200, answer))
        cases.append(Case(path, body, status, code))
    return cases


@contextmanager
def server(program: str) -> Iterator[int]:
    """Yields the port."""
    arguments = [program, "serve", "--listen", f"{HOST}:0", "--no-system-fonts"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr is not None
            yield int(process.stderr.readline().rpartition(":")[2])
        finally:
            process.terminate()
    if process.returncode != 0:
        sys.exit(f"the server ended with status {process.returncode}")


def send(port: int, cases: list[Case], deadline: float) -> list[float]:
    """Sends the cases in turn over one connection, and returns their latencies in seconds."""
    latencies = []
    with closing(http.client.HTTPConnection(HOST, port, timeout=60)) as connection:
        for case in cases:
            start = time.monotonic()
            if start > deadline:
                sys.exit("out of time")
            connection.request("POST", case.path, case.body)
            response = connection.getresponse()
            body = response.read()
            latencies.append(time.monotonic() - start)
            answer = body if response.status == 200 else json.loads(body)["error"]["code"]
            if (response.status, answer) != (case.status, case.answer):
                sys.exit(f"wrong answer from {case.path}: {response.status} {body[:200]!r}")
    return latencies


def resident_mebibytes(port: int) -> float:
    with closing(http.client.HTTPConnection(HOST, port, timeout=60)) as connection:
        connection.request("GET", "/metrics")
        found = re.search(
            rb"^process_resident_memory_bytes (\d+)", connection.getresponse().read(), re.MULTILINE
        )
    return int(found[1]) / 2**20 if found else sys.exit("the server reports its memory only on Linux")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the jopan program")
    parser.add_argument("--requests", type=int, default=10_000)
    parser.add_argument("--connections", type=int, default=4)
    parser.add_argument("--seconds", type=float, default=600, help="give up after this time")
    options = parser.parse_args()

    cases = make_cases(options.program)
    requests = [cases[index % len(cases)] for index in range(options.requests)]
    latencies: list[float] = []
    memory = []
    with server(options.program) as port, ThreadPoolExecutor(options.connections) as clients:
        start = time.monotonic()
        for part in range(ROUNDS):
            chosen = requests[part * len(requests) // ROUNDS : (part + 1) * len(requests) // ROUNDS]
            shares = [chosen[client :: options.connections] for client in range(options.connections)]
            for share in clients.map(lambda share: send(port, share, start + options.seconds), shares):
                latencies += share
            memory.append(resident_mebibytes(port))
        elapsed = time.monotonic() - start

    broken = sum(case.status != 200 for case in requests)
    percentiles = statistics.quantiles(latencies, n=100)
    print(
        f"{len(latencies)} correct answers, {broken} to broken files; {len(latencies) / elapsed:.0f} a second"
    )
    print("latency in ms:", ", ".join(f"p{rank} {percentiles[rank - 1] * 1000:.1f}" for rank in (50, 90, 99)))
    print("resident MiB after each tenth:", " ".join(f"{size:.1f}" for size in memory))
    if memory[-1] > max(memory[: ROUNDS // 2]) * ALLOWED_GROWTH:
        sys.exit("the server's memory keeps growing")


if __name__ == "__main__":
    main()
