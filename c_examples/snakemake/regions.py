"""Cuts a reference into adjoining regions, and joins their rows again."""

import gzip
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path


def indexes(files: Iterable[str]) -> list[str]:
    """The indexes that lie beside these files."""
    names = (f"{file}.{kind}" for file in files for kind in ("fai", "gzi", "csi", "tbi"))
    return [name for name in names if Path(name).exists()]


def contig_lengths(fasta: str) -> Iterator[tuple[str, int]]:
    """Reads a plain or gzipped FASTA file. Its .fai could be stale, and then lose a contig."""
    with open(fasta, "rb") as file:
        is_gzip = file.read(2) == b"\x1f\x8b"
    name, length = None, 0
    with (gzip.open if is_gzip else open)(fasta, "rt", encoding="utf-8-sig") as lines:
        for line in lines:
            if line.startswith(">"):
                if name is not None:
                    yield name, length
                name, length = line[1:].split()[0], 0
            else:
                length += len(line.strip())
    if name is None:
        raise ValueError(f"{fasta} has no FASTA record")
    yield name, length


def write(fasta: str, letters: int, path: str) -> None:
    """One region a line. A contig's last is open-ended, so that together they cover it."""
    with open(path, "w") as out:
        for name, length in contig_lengths(fasta):
            for before in range(0, max(length, 1), letters):
                end = before + letters if before + letters < length else ""
                out.write(f"{{{name}}}:{before + 1}-{end}\n")


def join(parts: Iterable[str], path: str) -> None:
    """Rows are sorted by their end, so the parts just follow one another, under one header."""
    with open(path, "wb") as out:
        for index, part in enumerate(parts):
            with open(part, "rb") as rows:
                header = rows.readline()
                if index == 0:
                    out.write(header)
                shutil.copyfileobj(rows, out)
