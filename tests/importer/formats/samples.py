"""Small documents for the tests of the input forms."""

import io
import zipfile
from pathlib import Path

from lxml import etree

CORE = "http://www.sbml.org/sbml/level3/version1/core"
MATH = '<math xmlns="http://www.w3.org/1998/Math/MathML">{}</math>'

CASES = Path(__file__).parents[1] / "cases"


def decay(model_id="decay", name="Café Müller", rate="0.1", law="<ci>k</ci>", encoding="UTF-8"):
    """x' = -k x, with `law` in place of k."""
    math = MATH.format(f"<apply><times/><apply><minus/>{law}</apply><ci>x</ci></apply>")
    return f"""<?xml version="1.0" encoding="{encoding}"?>
<sbml xmlns="{CORE}" level="3" version="1">
  <model id="{model_id}" name="{name}">
    <listOfParameters>
      <parameter id="k" value="{rate}" constant="true"/>
      <parameter id="x" value="1" constant="false"/>
    </listOfParameters>
    <listOfRules><rateRule variable="x">{math}</rateRule></listOfRules>
  </model>
</sbml>
"""


def submodels(*references):
    each = [
        f'<comp:submodel comp:id="s{i}" comp:modelRef="{r}"/>' for i, r in enumerate(references)
    ]
    return f"<comp:listOfSubmodels>{''.join(each)}</comp:listOfSubmodels>"


def composed(body, definitions=""):
    return f"""<sbml xmlns="{CORE}" level="3" version="1" comp:required="true"
    xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1">
    <model id="top">{body}</model>{definitions}</sbml>"""


def including(source):
    """A model whose one submodel, s0, is the main model of another file."""
    return composed(
        submodels("other"),
        "<comp:listOfExternalModelDefinitions>"
        f'<comp:externalModelDefinition comp:id="other" comp:source="{source}"/>'
        "</comp:listOfExternalModelDefinitions>",
    )


def archive(files, listed=None, method=zipfile.ZIP_DEFLATED):
    """A zip file, with a COMBINE manifest if `listed` names its models."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as target:
        if listed is not None:
            kind = "http://identifiers.org/combine.specifications/"
            entries = "".join(f'<content location="{n}" format="{kind}sbml"/>' for n in listed)
            manifest = f'<omexManifest xmlns="{kind}omex-manifest">{entries}</omexManifest>'
            target.writestr("manifest.xml", manifest)
        for name, content in files.items():
            target.writestr(name, content)
    return packed.getvalue()


def canonical(document):
    return etree.tostring(document.root, method="c14n")


def model_id(document):
    return document.root.find("{*}model").get("id")


def values(document):
    return {p.get("id"): p.get("value") for p in document.root.iter("{*}parameter")}


def numbers(document):
    """Each `<cn>` as a literal that Fraction reads."""
    signs = {"e-notation": "e", "rational": "/"}
    return [
        signs.get(cn.get("type"), "").join(text.strip() for text in cn.itertext())
        for cn in document.root.iter("{*}cn")
    ]
