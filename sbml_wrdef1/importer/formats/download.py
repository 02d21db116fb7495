"""Fetching a model from BioModels, once."""

import hashlib
import http.client
import io
import json
import os
import re
import time
import zipfile
from contextlib import suppress
from pathlib import Path
from urllib import request
from urllib.error import HTTPError
from urllib.parse import quote

from platformdirs import user_cache_path

from ...crn.errors import InputError
from ...crn.files import write_atomically
from ...crn.notation import show_some
from ...crn.time_limit import GRACE_SECONDS, check_time_limit, seconds_left
from ...crn.version import __version__
from .compression import unpack
from .decoding import as_utf8
from .files import File, check_size, read_path
from .xml_parsing import parse_sbml

URL_VARIABLE, CACHE_VARIABLE = "SBML_WRDEF1_BIOMODELS_URL", "SBML_WRDEF1_CACHE"
DEFAULT_URL = "https://biomodels.org"
SILENCE_SECONDS = 20
TOTAL_SECONDS = 300


def download(name: str) -> File:
    """Return the main file of the entry `BIOMD0000000038`, `38` or `MODEL1234567890`."""
    model_id = _model_id(name)
    label, place = f"biomodels:{model_id}", f"{model_id}.xml"
    base = (os.environ.get(URL_VARIABLE) or DEFAULT_URL).rstrip("/")
    if not re.match(r"https?://", base):
        raise InputError(f"{URL_VARIABLE} must begin with https:// or http://.")
    cached = _cache(base) / place
    with suppress(InputError):
        return _checked(File(read_path(cached).content, place, label))
    main = _main_file(_get(f"{base}/model/files/{model_id}", label, "application/json"), model_id)
    content = _get(f"{base}/model/download/{model_id}?filename={quote(main, safe='')}", label)
    file = _checked(File(content, place, label))
    with suppress(OSError, InputError):  # Without a cache the model is still of use.
        cached.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(cached, content)
    return file


def _model_id(name: str) -> str:
    parts = re.fullmatch(r"(BIOMD|MODEL)?([0-9]{1,10})", name.strip().upper())
    if parts is None:
        raise InputError(
            f"biomodels:{name} is not a BioModels id. "
            "Write biomodels:38, biomodels:BIOMD0000000038 or biomodels:MODEL1234567890."
        )
    return f"{parts[1] or 'BIOMD'}{parts[2]:0>10}"


def _cache(base: str) -> Path:
    """Return the folder for this server's downloads. Each server has its own."""
    root = Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("sbml-wrdef1", appauthor=False))
    return root / "biomodels-1" / hashlib.sha256(os.fsencode(base)).hexdigest()[:12]


def _checked(file: File) -> File:
    """Refuse an error page or half a file, on its way into the cache or out of it."""
    if not zipfile.is_zipfile(io.BytesIO(file.content)):
        parse_sbml(as_utf8(unpack(file)), file.label)
    return file


def _main_file(listing: bytes, model_id: str) -> str:
    try:
        names = [str(file["name"]) for file in json.loads(listing)["main"]]
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(
            f"BioModels did not answer with a list of the files of {model_id}. "
            f"Try again later, or check {URL_VARIABLE} if you have set it."
        ) from error
    for endings in (("_url.xml",), (".xml", ".sbml"), (".omex", ".zip")):
        matches = [name for name in names if name.lower().endswith(endings)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            break
    raise InputError(
        f"{model_id} has no single main file in SBML: it has {show_some(names) or 'none'}. "
        "Download the one that you want from its page, and give its path."
    )


def _get(url: str, label: str, accept: str = "*/*") -> bytes:
    headers = {"Accept": accept, "User-Agent": f"sbml-wrdef1/{__version__}"}
    deadline = time.monotonic() + TOTAL_SECONDS
    silence = min(SILENCE_SECONDS, max(seconds_left(), 0) + GRACE_SECONDS)
    content = bytearray()
    try:
        with _opener().open(request.Request(url, headers=headers), None, silence) as reply:
            while chunk := reply.read1(1 << 20):
                content += chunk
                check_size(len(content), label)
                check_time_limit()
                if time.monotonic() > deadline:
                    raise TimeoutError("timed out")
    except HTTPError as error:
        if error.code == 404:
            raise InputError(f"{label} was not found at {url}. Check the id.") from error
        raise InputError(
            f"Cannot download {label}: {url} answered with status {error.code}. Try again later."
        ) from error
    except (OSError, ValueError, http.client.HTTPException) as error:
        check_time_limit()
        raise InputError(
            f"Cannot download {label} from {url}: {getattr(error, 'reason', error)}. "
            "If you are offline, give the path of a copy of the model instead."
        ) from error
    return bytes(content)


def _opener() -> request.OpenerDirector:
    """Return an opener for HTTP and HTTPS alone, wherever a redirect points."""
    opener = request.OpenerDirector()
    for handler in (
        request.ProxyHandler,
        request.HTTPHandler,
        request.HTTPSHandler,
        request.HTTPRedirectHandler,
        request.HTTPDefaultErrorHandler,
        request.HTTPErrorProcessor,
        request.UnknownHandler,
    ):
        opener.add_handler(handler())
    return opener
