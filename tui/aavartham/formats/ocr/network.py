"""The line recogniser: a small convolutional network, run in NumPy. training/train.py has its twin, and makes its weights."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from aavartham.formats.ocr import labels

Floats = NDArray[np.float32]
_STRIDES = ((2, 2), (2, 2), (1, 1), (2, 1), (1, 1))  # down and across, of the convolutions over the strip


@cache
def _weights() -> dict[str, Floats]:
    with np.load(Path(__file__).with_name("weights.npz")) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}


def run(strip: Floats) -> tuple[Floats, Floats]:
    """From ink (HEIGHT, width) to how likely each pixel is a character's centre (width), and OUTPUTS for each CELL.

    The width is a multiple of STRIDE.
    """
    weights, frames = _weights(), strip[:, :, None]
    for index, stride in enumerate(_STRIDES):
        frames = _convolved(frames, index, stride, 1)
    for index, dilation in enumerate(labels.DILATIONS, len(_STRIDES)):
        frames = frames + _convolved(frames, index, (1, 1), dilation)
    centres = (frames[0] @ weights["centres"] + weights["centres_bias"]).ravel()
    cells = frames[0] @ weights["cells"] + weights["cells_bias"]
    return 1 / (1 + np.exp(-centres.clip(-30, 30))), cells.reshape(-1, labels.OUTPUTS)


def _convolved(frames: Floats, index: int, stride: tuple[int, int], dilation: int) -> Floats:
    """One layer, on (height, width, channels), as a single matrix product."""
    kernel, bias = _weights()[f"kernel{index}"], _weights()[f"bias{index}"]
    height, width, _, outputs = kernel.shape
    down, across = 0 if width == 1 else (height - 1) // 2, dilation * ((width - 1) // 2)
    padded = np.zeros((frames.shape[0] + 2 * down, frames.shape[1] + 2 * across, frames.shape[2]), np.float32)
    padded[down : down + frames.shape[0], across : across + frames.shape[1]] = frames
    windows = sliding_window_view(padded, (height, dilation * (width - 1) + 1), (0, 1))
    patches = windows[:: stride[0], :: stride[1], :, :, ::dilation].transpose(0, 1, 3, 4, 2)
    result: Floats = patches.reshape(-1, kernel.size // outputs) @ kernel.reshape(-1, outputs)
    result += bias
    return np.maximum(result, 0, out=result).reshape(*patches.shape[:2], outputs)
