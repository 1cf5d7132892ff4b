"""A song together with the text it was read from."""

from pathlib import Path

from aavartham.formats import registry
from aavartham.formats.decode import decode
from aavartham.model.errors import AavarthamError
from aavartham.storage import library


class Document:
    def __init__(self, data: bytes, path: Path | None = None, key: str = "") -> None:
        """`key` names a song with no file, such as a lesson, in the log and the remembered places."""
        self.path, self.key = path, library.key_of(path) if path else key
        self.text, self.encoding = decode(data)
        self.song = registry.read_bytes(data, path.name if path else "")

    @classmethod
    def open(cls, path: Path) -> "Document":
        try:
            return cls(registry.read_file(path), path)
        except AavarthamError as error:
            raise AavarthamError(f"{path}: {error}") from None
