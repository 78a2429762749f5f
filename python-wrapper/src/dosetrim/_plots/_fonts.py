"""Finds fonts for the letters that matplotlib's own lacks, such as Chinese or Japanese ones."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import FigureBase
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text


def add_fallbacks(figure: FigureBase) -> set[str]:
    """Gives the figure's text installed fonts to fall back on. Returns what they lack."""
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    # One search serves them all, since it may open every installed font.
    letters = frozenset("".join(text.get_text() for text in texts))
    lacking: set[str] = set()
    for text in texts:
        families = tuple(text.get_fontfamily())
        more, absent = _fallbacks(families, letters)
        text.set_fontfamily([*families, *more])
        lacking |= absent.intersection(text.get_text())
    return lacking


@contextmanager
def without_glyph_warnings() -> Iterator[None]:
    """matplotlib warns of each lacking letter, each time that it draws one."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
        yield


@cache
def _fallbacks(
    families: tuple[str, ...], letters: frozenset[str]
) -> tuple[list[str], frozenset[str]]:
    lacking = frozenset(each for each in letters if each.isprintable() and not each.isspace())
    for family in families:
        wanted = font_manager.FontProperties(family=[family])
        lacking = _lacking(font_manager.findfont(wanted), lacking)
    more = []
    for path in _system_fonts() if lacking else ():
        # Some files are no fonts that FreeType can scale.
        with suppress(OSError, RuntimeError, NotImplementedError):
            if (rest := _lacking(path, lacking)) != lacking:
                font_manager.fontManager.addfont(path)
                more.append(FT2Font(path).family_name)
                lacking = rest
        if not lacking:
            break
    return more, lacking


def _lacking(path: str, letters: frozenset[str]) -> frozenset[str]:
    font = FT2Font(str(path))
    return frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))


@cache
def _system_fonts() -> list[str]:
    """Searched afresh, since matplotlib's own list never learns of a font installed after it."""
    # macOS's font of last resort has a box for every letter.
    paths = [path for path in font_manager.findSystemFonts() if "lastresort" not in path.lower()]
    return sorted(paths, key=lambda path: ("serif" in path.lower(), "bold" in path.lower(), path))
