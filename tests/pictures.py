"""What a scanner, a photocopier and a phone make of a page, each from a seed."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont


def page(text, size=34):
    """Set in the typeface that comes with Pillow, which the recogniser was not trained on.

    [Brackets] stand for an underline, and `^` or `v` for a dot over or under the letter before it.
    """
    font, rows = ImageFont.load_default(size), text.splitlines()
    image = Image.new("L", (44 * size, (2 * len(rows) + 6) * size), 255)
    draw = ImageDraw.Draw(image)
    for number, row in enumerate(rows):
        x, y, last, start = 3 * size, (2 * number + 4) * size, 0, 0
        for char in row:
            if char == "[":
                start = x
            elif char == "]":
                draw.line((start, y + 0.3 * size, x, y + 0.3 * size), 0, 2)
            elif char == "^" or (char == "v" and "|" in row):
                draw.circle((x - last / 2, y + (-0.92 if char == "^" else 0.2) * size), size / 14, 0)
            else:
                draw.text((x, y), char, 0, font, anchor="ls")
                x += (last := font.getlength(char))
    return image


def saved(image, kind="PNG", **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def _through_a_lens(pixels, random, blur, noise):
    image = Image.fromarray(np.clip(pixels, 0, 255).astype("u1")).filter(ImageFilter.GaussianBlur(blur))
    return Image.fromarray(np.clip(np.asarray(image) + random.normal(0, noise, pixels.shape), 0, 255).astype("u1"))


def scanned(image, random):
    turned = image.rotate(random.uniform(-2, 2), Image.Resampling.BICUBIC, fillcolor=255)
    return _through_a_lens(np.asarray(turned, float), random, 0.6, 6)


def photocopied(image, random):
    """The ink spreads, the page behind shows through, and the glass has specks on it."""
    soft = np.asarray(image.filter(ImageFilter.GaussianBlur(1.0)), float)
    pixels = np.clip((soft + random.normal(0, 14, soft.shape) - 175) * 5 + 128, 20, 235)
    behind = np.asarray(image.transpose(Image.Transpose.FLIP_LEFT_RIGHT).filter(ImageFilter.GaussianBlur(2)), float)
    pixels -= 0.15 * np.roll(255 - behind, 17, 0)
    pixels[random.random(pixels.shape) < 1e-4] = 0
    return scanned(Image.fromarray(pixels.clip(0, 255).astype("u1")), random)


def photographed(image, random, curve=0.0):
    """At an angle, on a wooden table, with a shadow across it. `curve` is how far a line bows, over the page's width."""
    size = (int(image.width * 1.25), int(image.height * 1.25))
    y, x = np.mgrid[: size[1], : size[0]].astype("f4")
    x, y = (x - size[0] / 2) / image.width, (y - size[1] / 2) / image.width
    angle, (across, down) = random.uniform(-0.12, 0.12), random.uniform(-0.16, 0.16, 2)
    depth = 1 + across * x + down * y
    u, v = (x * np.cos(angle) + y * np.sin(angle)) / depth, (y * np.cos(angle) - x * np.sin(angle)) / depth
    v += curve * (np.sin(np.pi * np.clip(u + 0.5, 0, 1) ** 0.7) - 0.5) * (0.6 - 1.2 * v)
    paper = _sampled(np.asarray(image, "f4"), (u + 0.5) * image.width, v * image.width + image.height / 2)
    wood = 95 + 22 * np.sin(170 * y + 9 * np.sin(7 * x)) + 12 * np.sin(413 * y + 30 * x)
    shadow = 1 - 0.35 / (1 + np.exp(-(x + 0.6 * y - random.uniform(-0.2, 0.3)) * 40))
    return _through_a_lens(20 + 0.85 * shadow * np.where(paper < 0, wood, paper), random, 0.9, 5)


def curved(image, random):
    return photographed(image, random, curve=0.035)


def _sampled(pixels, x, y):
    """Bilinear, and -1 off the page."""
    is_on = (x >= 0) & (x < pixels.shape[1] - 1) & (y >= 0) & (y < pixels.shape[0] - 1)
    (left, across), (top, down) = (np.divmod(np.where(is_on, each, 0), 1) for each in (x, y))
    left, top = left.astype(int), top.astype(int)
    upper, lower = (pixels[row, left] * (1 - across) + pixels[row, left + 1] * across for row in (top, top + 1))
    return np.where(is_on, upper * (1 - down) + lower * down, -1)
