"""From an SVG's text to a tree in which every element knows its own style. Nothing outside the text is ever loaded."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

import cssselect2
import tinycss2

from rip import limits
from rip.errors import InputError

Element = ElementTree.Element
Style = dict[str, str]

_SVG = "{http://www.w3.org/2000/svg}"


@dataclass(frozen=True, eq=False)
class Document:
    """Tags and attributes are in lower case, without namespaces. CSS is written into each element's attributes."""

    root: Element
    by_id: dict[str, Element]

    def linked(self, reference: str) -> Element | None:
        """The element that `#id` or `url(#id)` names."""
        match = re.match(r"""\s*(?:url\(\s*['"]?)?#(.+?)(?:['"]?\s*\).*)?\s*$""", reference, re.IGNORECASE)
        return self.by_id.get(match[1]) if match else None


def parse_document(text: str) -> Document:
    text = text.lstrip()
    try:
        _check_entities(text)
        root = ElementTree.fromstring(text)
    except (expat.ExpatError, ElementTree.ParseError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"this is not a whole, well-formed SVG ({error}). Export it again.") from None
    for count, element in enumerate(root.iter()):
        if count > limits.SVG_ELEMENTS:
            raise too_complex()
        element.tag = element.tag.removeprefix(_SVG).lower()
        element.attrib = {_attribute(name): value for name, value in element.attrib.items()}
    if root.tag != "svg":
        raise InputError(f"this is not an SVG: it starts with <{root.tag[:40]}>. Export the drawing as SVG.")
    _apply_css(root)
    return Document(root, {element.attrib["id"]: element for element in [*root.iter()][::-1] if "id" in element.attrib})


def too_complex() -> InputError:
    return InputError(f"the drawing is over the limit of {limits.SVG_ELEMENTS:,} elements and copies. Simplify it.")


def _attribute(name: str) -> str:
    """An editor's own attributes keep a mark, so that Affinity's `serif:id` is not taken for the `id`."""
    space, _, local = name.rpartition("}")
    return local.lower() if not space or local == "href" else f":{local.lower()}"


class _PrologRead(Exception):
    pass


def _check_entities(text: str) -> None:
    """Illustrator names its styles with entities. Their growth is worked out from the DOCTYPE, before any expands."""
    sizes: dict[str, int] = {}
    outside: set[str] = set()

    def expanded(value: str) -> int:
        return len(value) + sum(sizes.get(name, 0) for name in re.findall(r"&([^&;\s]+);", value))

    def declared(name: str, is_parameter: bool, value: str | None, *more: object) -> None:
        if value is None:
            outside.add(name)
        elif is_parameter or set(re.findall(r"&([^&;#\s]+);", value)) - {*sizes, "amp", "lt", "gt", "quot", "apos"}:
            raise InputError(f"its entity '{name}' is not plain text. Export it without entities.")
        sizes.setdefault(name, expanded(value or ""))
        if sizes[name] > limits.SVG_BYTES:
            finish()

    def finish(*given: object) -> None:
        raise _PrologRead

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = declared
    parser.EndDoctypeDeclHandler = parser.StartElementHandler = finish
    with suppress(_PrologRead):
        parser.Parse(text, True)
    if max([expanded(text), *sizes.values()]) > limits.SVG_BYTES:
        raise InputError(f"its entities expand past the limit of {limits.SVG_BYTES // 2**20} MB. Export it again.")
    if used := sorted(name for name in outside if f"&{name};" in text):
        raise InputError(f"its entity '{used[0]}' refers to another file, which is never loaded. Embed the artwork.")


def _apply_css(root: Element) -> None:
    matcher = cssselect2.Matcher()
    for sheet in root.iter("style"):
        for rule in tinycss2.parse_stylesheet("".join(sheet.itertext()), skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule":
                with suppress(cssselect2.SelectorError):  # a browser, too, skips the rule
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, _declarations(rule.content))
    styles = []
    for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
        declarations = [each for *_, pseudo, found in matcher.match(wrapper) if not pseudo for each in found]
        declarations += _declarations(wrapper.etree_element.get("style", ""))
        declarations.sort(key=lambda each: each.important)
        styles.append((wrapper.etree_element, declarations))
    for element, declarations in styles:
        element.attrib.update({each.lower_name: tinycss2.serialize(each.value).strip() for each in declarations})


def _declarations(source: Any) -> list[Any]:
    return [each for each in tinycss2.parse_blocks_contents(source, skip_comments=True) if each.type == "declaration"]
