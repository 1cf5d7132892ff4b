"""Strips to learn from, each with its right answers. A batch depends on nothing but the seed and its number."""

import math
from random import Random
from typing import NamedTuple

import numpy as np
from PIL import Image

import damage
import texts
from aavartham.formats.ocr import labels
from fonts import CAP
from typesetting import Placed, Press, Sheet

WIDTH = 448  # pixels
_IGNORED = -100  # as PyTorch has it


class Batch(NamedTuple):
    strips: np.ndarray
    """Strips, HEIGHT, WIDTH."""
    centres: np.ndarray
    """Strips, WIDTH: a peak at each character."""
    cells: np.ndarray
    """Readings, 2: the strip and the cell at which each is taken."""
    choices: np.ndarray
    """Readings, HEADS."""
    measures: np.ndarray
    """Readings, MEASURES."""


class _View(NamedTuple):
    """How the strip was cut from the page. The line finder gets the size and the baseline only roughly right."""

    size: float
    stretch: float
    drop: float
    slope: float
    slant: float


def batch(seed: int, number: int, count: int) -> Batch:
    random, noise = Random(f"{seed} {number}"), np.random.default_rng([seed, number])
    strips, centres = np.zeros((count, labels.HEIGHT, WIDTH), np.float32), np.zeros((count, WIDTH), np.float32)
    cells, choices, measures = [], [], []
    back = Image.new("L", (2 * WIDTH, 2 * labels.HEIGHT))
    for index in range(count):
        view, press = _view(random), Press(random)
        ink, placed = _typeset(random, view, press)
        is_grey = press.grey_share > 0
        page = damage.worn(ink, view.size, random, noise) if press.is_worn else ink
        page = damage.showing_through(page, back, random) if random.random() < 0.22 and not is_grey else page
        strips[index] = damage.photographed(page, view.size, is_grey, random, noise)
        back, zoom = ink, view.size * view.stretch / 2
        for each in placed:
            x = (each.left + each.right) / 2 * zoom
            centres[index] += np.exp(-0.5 * ((np.arange(WIDTH) + 0.5 - x) / labels.SPREAD) ** 2)
            for near in (x + random.gauss(0, 0.9), x + random.gauss(0, 0.9)):
                if 3 < near < WIDTH - 3:
                    cells.append((index, int(near / labels.CELL)))
                    choices.append(_choices(each, each is placed[0]))
                    drop = (view.drop + view.slope * (x - WIDTH / 2)) / labels.CAP
                    measures.append((drop, math.log(view.size), (each.right - each.left) * zoom / labels.CAP))
    return Batch(strips, centres.clip(0, 1), np.array(cells), np.array(choices), np.array(measures, np.float32))


def _view(random: Random) -> _View:
    if random.random() < 0.22:
        size, drop = math.exp(random.uniform(-0.5, 0.42)), random.uniform(-0.42, 0.42)
    else:
        size, drop = math.exp(random.gauss(0, 0.075)), random.gauss(0, 0.07)
    stretch = math.exp(random.gauss(0, 0.08))
    return _View(size, stretch, drop * labels.CAP * size, random.gauss(0, 0.004), random.gauss(0, 0.05))


def _typeset(random: Random, view: _View, press: Press) -> tuple[Image.Image, list[Placed]]:
    """A line between its neighbours, at twice the strip's size."""
    width, baseline = int(2 * WIDTH / (view.size * view.stretch)), 3.0 * CAP / min(view.size, 1)
    sheet = Sheet(width + 20, int(1.7 * baseline))
    start = random.choice([-30, random.uniform(0, 0.2 * width)])
    end = width if random.random() < 0.8 else random.uniform(start + CAP, width)
    kind = random.random()
    if kind < 0.03:
        placed = press.set_indic(sheet, start, baseline, end)
    else:
        placed = press.set_line(sheet, texts.any_line(random), start, baseline, end) if kind < 0.985 else []
    up, down = press.room([each.sign for each in placed])
    for side, own in ((-1, up), (1, down)):
        if random.random() < 0.65:
            signs = random.choice([texts.lyrics, texts.lyrics, texts.swaras, texts.swaras, texts.prose])(random)[:40]
            signs = [sign for sign in signs if sign.text not in (labels.LONG_BAR, "‖")]  # which might cross this line
            size, other = random.choice([1.0, 1.0, 1.0, 0.85, 0.66]), press.room(signs)[side < 0]
            gap = max(0.4 * CAP, own, other, 0.8 * (own + other)) + random.expovariate(3.3) * CAP
            y = baseline + (gap + size * CAP if side > 0 else -gap - CAP)
            press.set_line(sheet, texts.resized(signs, size), random.uniform(-20, 100), y, width)
        elif random.random() < 0.28:  # a table's border
            y = baseline + side * (max(0.8 * own, 0.35 * CAP) + random.uniform(0.05, 0.6) * CAP) - CAP * (side < 0)
            sheet.rule(0, width + 20, y, y + random.uniform(1, 4), random.uniform(0.4, 1))
    for _ in range(random.choice([0, 0, 0, 3, 12])):  # specks, smaller than any dot
        sheet.dot(
            random.uniform(0, width), random.uniform(0, 1.6 * baseline), random.uniform(1, 3), random.uniform(0.4, 1)
        )
    across, level = 1 / (view.size * view.stretch), 2 * (labels.BASELINE + view.drop)
    matrix = (
        across, view.slant, -view.slant * (level - CAP / 2),
        -view.slope / view.size, 1 / view.size, baseline - (level - view.slope * WIDTH) / view.size,
    )  # fmt: skip
    size = (2 * WIDTH, 2 * labels.HEIGHT)
    return Image.fromarray(sheet.ink).transform(size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR), placed


def _choices(placed: Placed, is_first: bool) -> list[int]:
    sign = placed.sign
    spaces = _IGNORED if is_first or placed.label == labels.INDIC else placed.spaces
    above = labels.ABOVE.index(sign.above)
    return [labels.SIGNS.index(placed.label), above, sign.below, sign.underlines, sign.overlines, spaces]
