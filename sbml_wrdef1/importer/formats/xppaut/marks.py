"""Telling an `.ode` file from Antimony and typed text, whose equations look the same."""

import re

_START = rb"(?:^|[\r\n])[ \t]*+"
_DONE = re.compile(_START + rb"done[ \t]*+(?:[\r\n#]|$)", re.IGNORECASE)
_STATEMENT = re.compile(
    _START + rb"(?:(?:p|par\w*+|i|init\w*+|n|num\w*+|aux\w*+)[ \t]++[\w.\[\]]++|[@!][ \t]*+\w++)"
    rb"[ \t]*+=",
    re.IGNORECASE,
)
_OTHER_LANGUAGE = re.compile(_START + rb"""(?!["%@])[^#\r\n]*?(?:[-=]>|:=|```|/\*)""")


def has_xppaut_statement(text: bytes) -> bool:
    """Tell whether the text has a statement that only XPPAUT has, and no sign of a reaction."""
    done = _DONE.search(text)
    code = text[: done.start()] if done else text
    return bool(done or _STATEMENT.search(code)) and not _OTHER_LANGUAGE.search(code)


def is_xppaut_name(name: str) -> bool:
    return re.search(r"\.ode(\.\w+)?$", name, re.IGNORECASE) is not None
