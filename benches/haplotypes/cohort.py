#!/usr/bin/env python3
"""Writes a random reference to a FASTA file, and a phased cohort on it to standard output.

Usage: cohort.py SAMPLES SITES FASTA

There is a SNP in every 35 letters. Allele counts follow 1/x, as in a population of constant size.
The reference and the sites do not depend on the number of samples.
"""

import random
import sys
from pathlib import Path

SPACING = 35


def main() -> None:
    samples, sites, fasta = int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3])
    places, people = random.Random(1), random.Random(2)
    reference = "".join(places.choices("ACGT", k=sites * SPACING))
    fasta.write_text(f">c\n{reference}\n")
    out = sys.stdout.buffer
    names = "\t".join(f"S{sample}" for sample in range(samples))
    out.write(
        f"##fileformat=VCFv4.2\n##contig=<ID=c,length={len(reference)}>\n"
        '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n'
        f"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{names}\n".encode()
    )
    for site in range(sites):
        at = site * SPACING + places.randrange(SPACING)
        alternate = places.choice("ACGT".replace(reference[at], ""))
        calls = bytearray(b"\t0|0" * samples)
        for haplotype in people.choices(range(2 * samples), k=int(samples ** people.random())):
            calls[2 * haplotype + 1] = ord("1")
        out.write(f"c\t{at + 1}\t.\t{reference[at]}\t{alternate}\t.\t.\t.\tGT".encode())
        out.write(calls + b"\n")


if __name__ == "__main__":
    main()
