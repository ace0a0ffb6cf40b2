#!/usr/bin/env python3
"""Draws the whole-process rows of the first table in docs/performance.md as an SVG.

Usage: benches/search/plot.py docs/performance.md > docs/performance.svg
"""

import math
import sys
from html import escape
from pathlib import Path

WIDTH, LEFT, RIGHT, ROW, BAR = 760, 250, 170, 46, 15
SHORTEST, LONGEST = 0.01, 100.0
OURS, THEIRS = "#1f6fb2", "#9aa3ab"


def seconds(cell: str) -> float:
    number, unit = cell.replace(",", " ").split()[:2]
    return float(number) / (1000 if unit == "ms" else 1)


def x_of(time: float) -> float:
    share = math.log(time / SHORTEST) / math.log(LONGEST / SHORTEST)
    return LEFT + share * (WIDTH - LEFT - RIGHT)


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def main() -> None:
    page = Path(sys.argv[1]).read_text().replace("`", "")
    table = next(block for block in page.split("\n\n") if block.startswith("|"))
    rows = [[cell.strip() for cell in line.split("|")[1:]] for line in table.splitlines()[2:]]
    bottom = 10 + ROW * len(rows)
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 42}"'
        ' font-family="sans-serif" font-size="12" fill="#222">'
    )
    print('<rect width="100%" height="100%" fill="white"/>')
    for tick in (0.01, 0.1, 1, 10, 100):
        print(f'<path d="M{x_of(tick):.0f} 5V{bottom}" stroke="#e4e4e4"/>')
        print(text(x_of(tick), bottom + 15, f"{tick} s", "middle"))
    print(text(x_of(1), bottom + 33, "time, on a logarithmic scale: shorter is better", "middle"))
    for index, (work, ours, peer, theirs, *_) in enumerate(rows):
        top = 12 + ROW * index
        print(text(LEFT - 10, top + BAR + 4, work, "end"))
        for y, name, cell, colour in (
            (top, "edsm", ours, OURS),
            (top + BAR + 2, peer, theirs, THEIRS),
        ):
            end = x_of(seconds(cell))
            print(f'<path d="M{LEFT} {y}H{end:.0f}v{BAR}H{LEFT}z" fill="{colour}"/>')
            print(text(end + 6, y + 12, f"{name}: {cell.split(',')[0]}"))
    print("</svg>")


if __name__ == "__main__":
    main()
