"""Small models to draw, and Graphviz's own reading of a drawing."""

import json
import random
from pathlib import Path
from xml.etree import ElementTree

import pygraphviz

MODELS = Path(__file__).parents[4] / "models"
EDELSTEIN = MODELS / "edelstein.xml"

AWKWARD_NAMES = [
    "<script>alert(1)</script>",
    '"] ; a -> b [label="',
    "\\N \\G \\l back\\",
    "[red]x[/red] {{ 7*7 }} {% raw %}",
    "&lt; &amp; &#60; ]]> --> <!-- $x$",
    "</title></style></svg><b>",
    "Ångström 酵素",
]


def named(name):
    """Edelstein's network, with this name for the model and for species A."""
    sbml = ElementTree.parse(EDELSTEIN).getroot()
    for element in sbml.find("{*}model"), sbml.find(".//{*}species[@id='A']"):
        element.set("name", name)
    ElementTree.register_namespace("", sbml.tag[1:].partition("}")[0])
    math = "http://www.w3.org/1998/Math/MathML"
    for element in sbml.iter():
        if math in element.tag:
            element.tag = element.tag.partition("}")[2]
            element.attrib.update({"xmlns": math} if element.tag == "math" else {})
    return ElementTree.tostring(sbml, encoding="unicode")


def antimony(reactions):
    """Mass action with all rates 1, on (reactant, product) pairs of single species."""
    return "\n".join(f"{a} => {b}; {a}" for a, b in sorted(reactions))


def ring(states, chords=0, prefix="X"):
    """A cycle through all the states, and some random transitions."""
    rng, names = random.Random(states), [f"{prefix}{i}" for i in range(states)]
    cycle = zip(names, names[1:] + names[:1], strict=True)
    return {*cycle, *(tuple(rng.sample(names, 2)) for _ in range(chords))}


def words(svg):
    return [element.text for element in ElementTree.fromstring(svg).findall(".//{*}text")]


def seen(drawing):
    """Nodes and boxes by name, and edges, where Graphviz puts them."""
    graph = json.loads(pygraphviz.AGraph(string=drawing.to_dot()).draw(format="json0", prog="nop2"))
    objects = graph["objects"]
    edges = [{**e, "tail": objects[e["tail"]], "head": objects[e["head"]]} for e in graph["edges"]]
    return objects, edges


def place(node):
    return complex(*map(float, node["pos"].split(",")))
