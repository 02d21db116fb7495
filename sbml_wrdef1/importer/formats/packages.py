"""The packages of SBML Level 3 in a document, and whether they bear on its equations."""

from lxml import etree
from lxml.etree import _Element as Element


def declared_packages(root: Element) -> dict[str, bool]:
    """Return whether each package is marked as required, by its namespace."""
    names = (etree.QName(str(attribute)) for attribute in root.attrib)
    return {
        name.namespace: root.get(name.text, "").strip() not in ("false", "0")
        for name in names
        if name.localname == "required" and name.namespace
    }


def package_name(namespace: str) -> str:
    return namespace.rsplit("/", 2)[-2:][0]


def is_used(element: Element, namespace: str) -> bool:
    """Tell whether anything within the element belongs to the package."""
    uses = "boolean(.//p:* | *//@p:* | self::*[parent::*]/@p:*)"
    return bool(element.xpath(uses, namespaces={"p": namespace})) or _is_called(element, namespace)


def may_change_math(element: Element, namespace: str) -> bool:
    """Tell whether a required package affects the equations. Error bars of `distrib` do not."""
    if package_name(namespace) == "distrib":
        draws = element.iter(f"{{{namespace}}}drawFromDistribution")
        return next(draws, None) is not None or _is_called(element, namespace)
    return is_used(element, namespace)


def unused_package(namespace: str) -> str:
    """Return the sentence that says that a required package is passed over."""
    return f"The file requires the package {package_name(namespace):.40}, but no formula uses it."


def remove_package(root: Element, namespace: str) -> None:
    etree.strip_elements(root, f"{{{namespace}}}*", with_tail=False)
    etree.strip_attributes(root, f"{{{namespace}}}*")
    kept = [prefix for prefix, uri in root.nsmap.items() if prefix and uri != namespace]
    etree.cleanup_namespaces(root, keep_ns_prefixes=kept)


def _is_called(element: Element, namespace: str) -> bool:
    path = f"/sbml/symbols/{package_name(namespace)}/"
    return any(
        path in symbol.get("definitionURL", "")
        and next(symbol.iterancestors(f"{{{namespace}}}*"), None) is None
        for symbol in element.iter("{*}csymbol")
    )
