"""Humdrum, in its two forms: the entry form that a person types, and the spines that programs read."""
