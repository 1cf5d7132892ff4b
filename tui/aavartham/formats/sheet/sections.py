"""Gives a section its own piece, where the student has set its raga, its tala or its units."""

from collections.abc import Sequence
from dataclasses import replace

from aavartham.formats.sheet.account import Account
from aavartham.formats.sheet.outline import Piece

FACTS = ("raga", "tala", "units")


def with_own_sections(pieces: Sequence[Piece], account: Account) -> list[Piece]:
    cut: list[Piece] = []
    for piece in pieces:
        for at, stave in enumerate(piece.staves):
            if stave.section or not at:
                row = stave.scan.line.row
                own = {fact: said for fact in FACTS if (said := account.said_of_section(fact, row))}
                if not at or own != cut[-1].own:
                    cut.append(replace(piece, staves=[], own=own))
            cut[-1].staves.append(stave)
    return cut
