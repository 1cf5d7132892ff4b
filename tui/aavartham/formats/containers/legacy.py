"""Old Word files and RTF, which another program must convert first."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from aavartham.formats.containers import docx, lines
from aavartham.formats.containers.lines import TextLine
from aavartham.formats.reading import limits
from aavartham.formats.reading.decode import decode
from aavartham.model.errors import AavarthamError

_OFFICES = (
    "soffice",
    "libreoffice",
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    r"C:\Program Files\LibreOffice\program\soffice.exe",
)
_PATIENCE = 90  # seconds
_ADVICE = "open it in Word or LibreOffice, save it as .docx, and open that"
# LibreOffice would fetch a picture that a document links to. These settings forbid that, and give it nowhere to go.
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">{}</oor:items>"""
_SETTING = '<item oor:path="/org.openoffice.{}"><prop oor:name="{}" oor:op="fuse"><value>{}</value></prop></item>'
_OFFLINE = (
    ("Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Office.Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Office.Writer/Content/Update", "Link", "2"),
)


def read(data: bytes) -> list[TextLine]:
    office, antiword = next(filter(None, map(shutil.which, _OFFICES)), None), shutil.which("antiword")
    is_rtf = data.startswith(b"{")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "sheet.rtf" if is_rtf else "sheet.doc")
        source.write_bytes(data)
        if office and (converted := _through_office(office, source)):
            return docx.read(converted)
        if antiword and not is_rtf and (text := _run(antiword, "-m", "UTF-8.txt", "-w", "0", str(source))):
            return lines.read(decode(text)[0])
    if office or (antiword and not is_rtf):
        raise AavarthamError(f"this document could not be converted: {_ADVICE}")
    kind = "RTF" if is_rtf else "an old Word file"
    raise AavarthamError(f"this is {kind}, which needs LibreOffice to be installed. Or else {_ADVICE}")


def _through_office(office: str, source: Path) -> bytes:
    # A profile of its own, or it would hand the work to a copy that is already running.
    profile = source.with_name("profile")
    (profile / "user").mkdir(parents=True)
    settings = _SETTINGS.format("".join(_SETTING.format(*each) for each in _OFFLINE))
    (profile / "user" / "registrymodifications.xcu").write_text(settings, "utf-8")
    options = (f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "docx")
    _run(office, *options, "--outdir", str(source.parent), str(source))
    converted = source.with_suffix(".docx")
    if not converted.is_file():
        return b""
    limits.check(converted.stat().st_size, limits.DOCUMENT_BYTES, "bytes when converted")
    return converted.read_bytes()


def _run(*command: str) -> bytes:
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE, check=False)
    except OSError as error:
        raise AavarthamError(f"{command[0]} cannot be run to convert it ({error.strerror}): {_ADVICE}") from None
    except subprocess.TimeoutExpired:
        raise AavarthamError(f"{command[0]} did not convert it within {_PATIENCE} seconds: {_ADVICE}") from None
    return b"" if done.returncode else done.stdout
