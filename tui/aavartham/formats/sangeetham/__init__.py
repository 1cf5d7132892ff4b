"""sangeetham: the command stack of its specification, and the `[Sw]` and `[Sh]` form that its own songs use."""
