"""A book as one web page, which loads nothing and runs nothing."""

from collections.abc import Iterator
from html import escape
from pathlib import Path

from aavartham.book.typesetting import Book, Item, Line
from aavartham.formats.carried import carrying
from aavartham.model.scripts import is_indic

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def write(book: Book, vna: str, paper: str) -> str:
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    title, composer, raga, mela, tala, about = map(
        escape, (book.title, book.composer, book.raga, book.mela, book.tala, book.about)
    )
    scales = (f"<span><small>{name}</small> {' '.join(map(_dotted, scale))}</span>" for name, scale in book.scales)
    page = [
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>",
        f"<style>\n@page {{ size: {paper}; margin: 18mm 14mm; }}\n{style}</style>\n</head>\n<body>\n<main>",
        f"<header><div><i>{raga}</i><br><small>{mela}</small></div><div><h1>{title}</h1>{composer}</div>",
        f"<div><i>{tala}</i><br><small>{about}</small></div></header>",
        f'<p class="scales">{" ".join(scales)}</p>',
        *("<section>\n" + "\n".join(map(_line, group)) + "\n</section>" for group in book.groups),
        "</main>\n<pre hidden>",
    ]
    return carrying("\n".join(page), escape(vna)) + "</pre>\n</body>\n</html>\n"


def _line(line: Line) -> str:
    return f'<div class="line-{line.kind}">{"".join(_parts(line))}</div>'


def _parts(line: Line) -> Iterator[str]:
    for x, kind in line.bars:
        yield f'<i class="{kind}" style="left:{x:.2%}"></i>'
    for start, end, level in line.rules:
        yield f'<i class="speed-{level}" style="left:{start:.2%};width:{end - start:.2%}"></i>'
    for item in line.items:
        yield f'<span class="{item.ink}" style="left:{item.x:.2%}">{_dotted(item)} </span>'


def _dotted(item: Item) -> str:
    text, attributes = escape(item.text), ' class="indic"' if is_indic(item.text) else ""
    if item.dots:
        attributes += f' data-{"above" if item.dots > 0 else "below"}="{"." * abs(item.dots)}"'
    if attributes:
        text = f"<span{attributes}>{text}</span>"
    return escape(item.before) + text + escape(item.after)
