"""The formats that a song can be written in, and the file endings that choose them."""

OUTPUTS = {"json": (".json",), "wav": (".wav",)}
AUDIO = ("wav",)


def output_for(name: str) -> str | None:
    return next((kind for kind, endings in OUTPUTS.items() if name.lower().endswith(endings)), None)
