"""Takes the light and the paper out of a picture, and finds the blots of ink that are left."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter, ImageOps

_COARSE = 400  # pixels along the longer side, at which the paper's brightness is estimated
_WIDEST_STROKE = 7  # of those pixels
_DARKEST_PAPER, _BRIGHT = 0.3, 0.8  # of the brightest. Between these, only what is mostly blank is paper in a shadow
_LEAST_BLANK, _GRAIN = 0.55, 9  # that share, and the coarse pixels around a place over which it is taken
_SURELY_BLANK = 0.9  # the share from which it is paper even if a sharp edge parts it from the brightest
_GENTLE = 0.88  # the darkest over the brightest, in three coarse pixels. A steeper change is an edge
_ISLAND = 25  # coarse pixels
_DIM = 0.65  # of the brightest. Where the light is dimmer, marks count for less, or a grain would be as strong as print
_DARK_THEME = 110  # of 255, the lightest that its background may be
_FAINTEST = 0.34  # of the usual ink. Grey type is darker than this, and print that shows through is lighter
_OVER_NOISE = 4.5  # standard deviations
FULL = 200
"""The value of the usual ink."""


class Blots(NamedTuple):
    """The connected components of the ink. Each field has an entry for each, in pixels."""

    left: np.ndarray
    right: np.ndarray
    top: np.ndarray
    bottom: np.ndarray
    area: np.ndarray

    @property
    def x(self) -> np.ndarray:
        return np.asarray((self.left + self.right) / 2)

    @property
    def width(self) -> np.ndarray:
        return np.asarray(self.right - self.left)

    @property
    def height(self) -> np.ndarray:
        return np.asarray(self.bottom - self.top)

    def only(self, wanted: np.ndarray) -> "Blots":
        return Blots(*(each[wanted] for each in self))

    def scaled(self, zoom: float) -> "Blots":
        return Blots(self.left * zoom, self.right * zoom, self.top * zoom, self.bottom * zoom, self.area * zoom**2)

    def turned(self, width: int) -> "Blots":
        """By a quarter, anticlockwise, in a picture of that width."""
        return Blots(self.top, self.bottom, width - self.right, width - self.left, self.area)


def ink_of(picture: Image.Image) -> tuple[Image.Image, int]:
    """The paper is 0 and the usual ink FULL. Also the value from which a pixel is surely ink."""
    factor = max(round(max(picture.size) / _COARSE), 1)
    if _is_light_on_dark(picture, factor):
        picture = ImageOps.invert(picture)
    # A morphological closing takes the print away and keeps the page's edge. It is eroded once more, so that edge is no ink.
    paper = _extreme(_extreme(np.asarray(picture.reduce(factor)), _WIDEST_STROKE, np.max), _WIDEST_STROKE + 2, np.min)
    brightest = max(float(np.percentile(paper, 95)), 1)
    light = np.asarray(Image.fromarray(paper).resize(picture.size, Image.Resampling.BILINEAR), np.float32)
    ink = light - np.asarray(picture)
    is_bright = light[::3, ::3] > _BRIGHT * brightest
    ink /= np.maximum(light, 1, out=light)
    low, middle = np.percentile(ink[::3, ::3][is_bright], [16, 50]) if is_bright.any() else (0, 0)
    noise = max(float(middle - low), 0.01)
    ink -= middle
    ink[_off_the_page(ink < max(3 * noise, 0.1), paper / brightest, factor)] = 0
    ink *= np.minimum(light / (_DIM * brightest), 1, out=light)
    marked = ink[::2, ::2][ink[::2, ::2] > max(2 * _OVER_NOISE * noise, 0.1)]
    usual = float(np.percentile(marked, 80)) if len(marked) > 20 else 1.0
    ink *= FULL / usual
    level = FULL * max(_FAINTEST, min(_OVER_NOISE * noise / usual, 0.6))
    return Image.fromarray(ink.clip(0, 255, out=ink).astype(np.uint8)), int(level)


def _is_light_on_dark(picture: Image.Image, factor: int) -> bool:
    """As in a screenshot of a dark theme. Print is the few pixels that stand far from the mean of those around them."""
    small = picture.reduce(max(factor // 2, 1))
    if np.median(np.asarray(small)) > _DARK_THEME:
        return False
    contrast = np.asarray(small, np.float32) - np.asarray(small.filter(ImageFilter.BoxBlur(_WIDEST_STROKE)))
    darker, lighter = np.sum(np.minimum(contrast, 0) ** 4), np.sum(np.maximum(contrast, 0) ** 4)
    return bool(lighter > 5 * darker)


def _off_the_page(is_blank: np.ndarray, brightness: np.ndarray, factor: int) -> np.ndarray:
    """A page is mostly blank, even among its lines. A table or a cloth is dark, or has a grain all over."""
    blank = Image.fromarray(is_blank).convert("L")
    share = np.asarray(blank.reduce(factor).filter(ImageFilter.BoxBlur(_GRAIN))) / 255
    is_bright, is_dark = brightness > _BRIGHT, brightness < _DARKEST_PAPER
    is_gentle = _extreme(brightness, 3, np.min) > _GENTLE * _extreme(brightness, 3, np.max)
    is_paper = _flooded(is_bright | (share > _SURELY_BLANK), is_gentle & ~is_dark)
    is_paper = _extreme(_extreme(is_paper, _ISLAND, np.max), _ISLAND, np.min)  # heavy type leaves holes in it
    is_off = ~is_paper | is_dark | (~is_bright & (share < _LEAST_BLANK))
    # Small islands go too, and a little of the page's edge.
    is_off = _extreme(_extreme(is_off, _ISLAND + 2, np.max), _ISLAND, np.min)
    return np.asarray(Image.fromarray(is_off).resize(blank.size))


def _flooded(seeds: np.ndarray, is_open: np.ndarray) -> np.ndarray:
    """The open pixels that can be reached from a seed: a morphological reconstruction."""
    reached = seeds & is_open
    for _ in range(_COARSE):
        before, reached = reached, _extreme(reached, 3, np.max) & is_open
        if np.array_equal(before, reached):
            break
    return np.asarray(reached)


def _extreme(pixels: np.ndarray, size: int, pick: Callable[..., np.ndarray]) -> np.ndarray:
    padded = np.pad(pixels, size // 2, mode="edge")
    rows = pick([padded[at : at + pixels.shape[0]] for at in range(size)], axis=0)
    return pick([rows[:, at : at + pixels.shape[1]] for at in range(size)], axis=0)


def blots_in(ink: Image.Image, level: int) -> Blots:
    """Runs of ink along each row are joined to those that they touch in the next, by union-find on whole arrays."""
    stride = ink.width + 2
    edges = np.flatnonzero(np.diff(np.pad(np.asarray(ink) > level, ((0, 0), (1, 1))).ravel()))
    starts, ends = edges[::2], edges[1::2]
    first, last = np.searchsorted(ends, starts + stride), np.searchsorted(starts, ends + stride, side="right")
    counts = np.maximum(last - first, 0)
    upper = np.repeat(np.arange(len(starts)), counts)
    lower = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
    roots = np.arange(len(starts))
    while (apart := roots[upper] != roots[lower]).any():
        upper, lower = upper[apart], lower[apart]
        np.minimum.at(roots, np.maximum(roots[upper], roots[lower]), np.minimum(roots[upper], roots[lower]))
        while not np.array_equal(higher := roots[roots], roots):
            roots = higher
    if not len(roots):
        return Blots(*[np.zeros(0)] * 5)
    order = np.argsort(roots, kind="stable")
    firsts = np.flatnonzero(np.diff(roots[order], prepend=-1))
    rows, lefts = np.divmod(starts[order], stride)
    lengths = (ends - starts)[order]
    sides = (np.minimum, lefts), (np.maximum, lefts + lengths), (np.minimum, rows), (np.maximum, rows + 1)
    return Blots(*(each.reduceat(values, firsts).astype(float) for each, values in (*sides, (np.add, lengths))))
