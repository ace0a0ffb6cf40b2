"""Runs the htslib example on overlapping variants, against every combination of them.

Usage: htslib_example.py PROGRAM
"""

import itertools
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

HEADER = "##fileformat=VCFv4.2\n##contig=<ID=c>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
LENGTH = 16


class Edit(NamedTuple):
    start: int
    end: int
    letters: str


def random_edit(rng: random.Random) -> Edit:
    """Its letters are none of the reference's, so trimming leaves it as it is."""
    start, span = rng.randint(1, LENGTH - 4), rng.choice([0, 0, 1, 1, 4])
    return Edit(start, start + span, "".join(rng.choices("GT", k=rng.randint(span == 0, 2))))


def clash(a: Edit, b: Edit) -> bool:
    return (a.start < b.end and b.start < a.end) or a.start == a.end == b.start == b.end


def spellings(reference: str, edits: list[Edit]) -> Iterator[tuple[str, list[int]]]:
    """Each sequence, with the position at which each of its letters ends."""
    for count in range(len(edits) + 1):
        for chosen in itertools.combinations(edits, count):
            if any(clash(a, b) for a, b in itertools.combinations(chosen, 2)):
                continue
            letters, at = "", 0
            ends: list[int] = []
            for edit in [*chosen, Edit(LENGTH, LENGTH, "")]:
                letters += reference[at : edit.start] + edit.letters
                ends += [*range(at + 1, edit.start + 1)] + [edit.end] * len(edit.letters)
                at = edit.end
            yield letters, ends


def check(program: str, folder: Path, seed: int) -> None:
    rng = random.Random(seed)
    reference = "".join(rng.choices("AC", k=LENGTH))
    edits = sorted(random_edit(rng) for _ in range(7))
    fasta, vcf = folder / f"{seed}.fa", folder / f"{seed}.vcf"
    fasta.write_text(f">c\n{reference.lower()}\n")
    with vcf.open("w") as out:
        out.write(HEADER)
        for start, end, letters in edits:
            ref, alt = reference[start - 1 : end], reference[start - 1] + letters
            out.write(f"c\t{start}\t.\t{ref}\t{alt}\t.\t.\t.\n")

    texts = list(spellings(reference, edits))
    # Two insertions at one point must not combine, so one pattern tries just that.
    patterns = {a.letters + b.letters for a, b in itertools.pairwise(edits) if clash(a, b)} - {""}
    for letters, _ in rng.choices(texts, k=3):
        patterns.add(letters[rng.randrange(len(letters)) :][: rng.randint(2, 10)])
    for pattern in patterns:
        expected = {
            f"c\t{ends[at + len(pattern) - 1]}"
            for letters, ends in texts
            for at in range(len(letters))
            if letters.startswith(pattern, at)
        }
        printed = subprocess.check_output([program, pattern, fasta, vcf], text=True)
        if set(printed.splitlines()) != expected:
            sys.exit(f"seed {seed}, {pattern}: expected {sorted(expected)}, printed {printed!r}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(40):
            check(sys.argv[1], Path(folder), seed)


if __name__ == "__main__":
    main()
