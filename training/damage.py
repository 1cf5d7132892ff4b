"""What happens to print on its way to the app: the press, the photocopier, the thin paper, the lens and the JPEG."""

import io
from random import Random

import numpy as np
from PIL import Image, ImageFilter

from aavartham.formats.ocr import labels


def _blotches(noise: np.random.Generator, size: tuple[int, int], grain: float) -> np.ndarray:
    """Noise that varies over about `grain` pixels."""
    coarse = noise.standard_normal((int(size[1] / grain) + 2, int(size[0] / grain) + 2), np.float32)
    return np.asarray(Image.fromarray(coarse).resize(size, Image.Resampling.BILINEAR))


def worn(ink: Image.Image, size: float, random: Random, noise: np.random.Generator) -> Image.Image:
    """Ink spreads or breaks up, as in old letterpress and in a photocopy. `size` is that of the type."""
    soft = np.asarray(ink.filter(ImageFilter.GaussianBlur(random.uniform(0.7, 1.4) * size)), np.float32) / 255
    level = random.uniform(0.16, 0.5) + random.uniform(0, 0.07) * _blotches(noise, ink.size, 30)
    rough = random.uniform(0, 0.2) * _blotches(noise, ink.size, random.uniform(1.8, 4)) * np.minimum(4 * soft, 1)
    pixels = np.clip((soft + rough - np.maximum(level, 0.13)) * random.uniform(3, 8) + 0.5, 0, 1)
    return Image.fromarray((pixels * np.minimum(8 * soft, 1) * 255).astype(np.uint8))


def showing_through(ink: Image.Image, back: Image.Image, random: Random) -> Image.Image:
    behind = back.transpose(Image.Transpose.FLIP_LEFT_RIGHT).filter(ImageFilter.BoxBlur(random.uniform(1, 3)))
    shown = np.roll(np.asarray(behind), random.randrange(ink.height), 0) * np.float32(random.uniform(0.05, 0.28))
    return Image.fromarray(np.maximum(np.asarray(ink), shown.astype(np.uint8)))


def photographed(
    ink: Image.Image, size: float, is_grey: bool, random: Random, noise: np.random.Generator
) -> np.ndarray:
    """From twice the strip's size to the strip itself, with ink from 0 to about 1."""
    cap = 9.5 * 3.2 ** random.random() if random.random() < 0.6 else random.uniform(14, 26)  # the camera's pixels
    zoom = min(cap / (2 * labels.CAP * size), 1)
    image = ink.resize((round(ink.width * zoom), round(ink.height * zoom)), Image.Resampling.BOX)
    image = image.filter(ImageFilter.GaussianBlur(cap * random.uniform(0, 0.072)))
    pixels = np.asarray(image, np.float32) * random.uniform(0.35, 0.75) + 30
    pixels += noise.standard_normal(pixels.shape, np.float32) * random.uniform(0, 3) ** 2 * 0.8
    if cap > 16 and not is_grey and random.random() < 0.1:  # a scanner set to black and white
        pixels = np.where(pixels > 30 + (pixels.max() - 30) * random.uniform(0.2, 0.36), 220, 30)
    image = Image.fromarray(np.clip(pixels, 0, 255).astype(np.uint8))
    if random.random() < 0.4:
        image.save(file := io.BytesIO(), "JPEG", quality=random.randint(35, 90))
        image = Image.open(file)
    strip = np.asarray(image.resize((ink.width // 2, ink.height // 2), Image.Resampling.BILINEAR), np.float32) - 30
    darkest = max(float(np.percentile(strip[::2, ::2], 99.3)), 45)
    return np.clip(strip * (random.uniform(0.6, 1.2) / darkest) + random.uniform(-0.05, 0.05), 0, 1.3)
