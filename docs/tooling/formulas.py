"""Formulas become MathML when the site is built, so that a browser needs no script, font or network for them."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

logger = logging.getLogger(__name__)


def mathml(node: nodes.Element, display: str) -> str:
    latex = node.astext()
    # The converter cannot give a size to a bracket that is a command, as in \Bigl\lfloor, but it can stretch one.
    stretched = re.sub(
        r"\\[Bb]igg?([lr])(?=\\)", lambda size: r"\left" if size[1] == "l" else r"\right", latex
    )
    try:
        markup = convert(stretched, display=display)
    except Exception as error:  # the converter's errors share no base class
        logger.warning("cannot typeset %s (%s)", latex, type(error).__name__, location=node)
        return ""
    if unknown := re.search(r">(\\[A-Za-z]+)<", markup):  # passed through as it was written
        logger.warning("cannot typeset %s in %s", unknown[1], latex, location=node)
    return markup


def visit_inline(translator: HTML5Translator, node: nodes.math) -> None:
    translator.body.append(mathml(node, "inline"))
    raise nodes.SkipNode


def visit_block(translator: HTML5Translator, node: nodes.math_block) -> None:
    translator.body.append(f'<div class="formula">{mathml(node, "block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (visit_inline, None), (visit_block, None))
