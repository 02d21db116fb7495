"""The report as a web page that needs no network and no script, and as parts of a notebook."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from ....crn.formula import show_formula
from ....crn.model import Model
from ....crn.notation import counted, printable, show_complex, show_rounded
from ....crn.results import Analysis, Realization
from ....crn.spelling import in_python, spelled
from ....crn.version import __version__
from ...figures.networks.labels import colour
from ...figures.networks.linkage_class import STRAIGHT_ARROWS
from .. import sections, wording
from .. import whole_report as report
from ..answer import Answer
from ..sections.order import SECTIONS
from ..steady_states import evidence
from . import parts

VERSION = 1


def report_page(analysis: Analysis, diagram: str | None = None) -> str:
    """One self-contained page. `diagram` is an SVG element that shows the switch."""
    page = _templates(for_python=False).get_template("page.html")
    return page.render(model=analysis.model, analysis=analysis, diagram=diagram)


def report_fragment(analysis: Analysis, diagram: str | None = None) -> str:
    """The page's content as one element. It has no ids, and its styles reach nothing outside."""
    return _fragment("report.html", analysis.model, analysis=analysis, diagram=diagram)


def realization_fragment(model: Model, realization: Realization, claims: Sequence[str]) -> str:
    """One realization with its picture, rates and conditions, as an element of the same sort."""
    return _fragment("realization.html", model, realization=realization, claims=claims)


def answer_fragment(model: Model, answer: Answer, diagram: str | None) -> str:
    """Return the answer to one question as an element of the same sort."""
    return _fragment("answer.html", model, answer=answer, diagram=diagram)


def _fragment(template: str, model: Model, **values: object) -> str:
    """Only a notebook shows a fragment, so its advice is in Python's spelling."""
    return _templates(for_python=True).get_template(template).render(model=model, **values)


@cache
def _templates(*, for_python: bool) -> Environment:
    def shown(value: object) -> object:
        if not isinstance(value, str) or hasattr(value, "__html__"):  # That is markup already.
            return value
        return printable(in_python(value) if for_python else value)

    environment = Environment(
        loader=PackageLoader(__name__.rpartition(".")[0]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(
        report=report,
        sections=sections,
        SECTIONS=SECTIONS,
        wording=wording,
        evidence=evidence,
        parts=parts,
        straight_arrows=STRAIGHT_ARROWS,
        spelled=spelled,
        release=__version__,
        version=VERSION,
    )
    environment.filters.update(
        colour=colour,
        complex=show_complex,
        counted=counted,
        edge=wording.show_edge,
        formula=show_formula,
        rounded=show_rounded,
        typeset=parts.typeset,
    )
    return environment
