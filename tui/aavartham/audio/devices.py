"""Reaches PortAudio, and puts its failures in words that say what to do."""

import sys
import threading
from contextlib import suppress
from typing import Any

from aavartham.model.errors import AavarthamError

_INSTALL = "sudo apt install libportaudio2" if sys.platform == "linux" else "pip install --force-reinstall sounddevice"
OPENING = threading.Lock()
"""PortAudio cannot open two streams at once."""


class DeviceError(AavarthamError):
    @classmethod
    def of(cls, error: Exception, direction: str, device: str) -> "DeviceError":
        thing = "sound device" if direction == "output" else "microphone"
        if device:
            return cls(f"the {thing} “{device}” cannot be opened. Choose another in Settings")
        if "device -1" in str(error):
            return cls(f"no {thing} was found. Connect one and try again")
        return cls(f"the {thing} would not open ({error.args[0]}). Check that it is free and allowed")


def portaudio() -> Any:
    try:
        import sounddevice
    except OSError:
        raise DeviceError(f"PortAudio is missing. Install it: {_INSTALL}") from None
    except Exception as error:  # its own error class cannot be named when the import fails
        raise DeviceError(f"PortAudio would not start ({error}). Check the sound server") from None
    return sounddevice


def device_names(direction: str) -> list[str]:
    with suppress(DeviceError):
        return list(
            dict.fromkeys(each["name"] for each in portaudio().query_devices() if each[f"max_{direction}_channels"])
        )
    return []


def device_index(name: str, direction: str) -> int | None:
    """None is the system's own choice. One name can belong to several of PortAudio's host interfaces."""
    if not name:
        return None
    devices = enumerate(portaudio().query_devices())
    index = next((index for index, each in devices if each["name"] == name and each[f"max_{direction}_channels"]), None)
    if index is None:
        raise ValueError(name)
    return int(index)


def release(stream: Any) -> None:
    """Close a stream without waiting long, since closing one whose device has gone can hang."""
    closing = threading.Thread(target=lambda: (stream.abort(), stream.close()), daemon=True)
    closing.start()
    closing.join(0.3)
