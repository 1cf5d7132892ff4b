"""Gaayaka `.gka`: solfa syllables in ASCII, with phrases, transits and brackets for speed."""
