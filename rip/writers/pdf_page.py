"""A PDF of one page in colour, whose inks are separations, each on a layer of its own."""

from collections.abc import Iterable
from itertools import chain
from typing import BinaryIO

from rip.units import MM_PER_INCH
from rip.values.ink import PROCESS, UNDERBASE, Colour, Ink
from rip.writers import points
from rip.writers.pdf_file import Objects, check_page, deflated, pdf_name, pdf_text
from rip.writers.srgb import srgb_profile

_NOT_PRINTED = "/Usage << /Print << /PrintState /OFF >> >>"
_GROUP = "/Group << /S /Transparency /I true >>"


def shares(colour: tuple[int, ...]) -> str:
    return " ".join(f"{each / 255:.4g}" for each in colour)


def alternate_of(ink: Ink) -> tuple[str, str, str]:
    """The space that shows the ink on a device that lacks it, and the colours there of none of it and of a solid."""
    process = [each.slug for each in PROCESS]
    if ink.slug in process:
        return "/DeviceCMYK", "0 0 0 0", " ".join("1" if each == ink.slug else "0" for each in process)
    return "/DeviceRGB", "1 1 1", shares(ink.colour)


def _separation(ink: Ink) -> str:
    alternate, none, solid = alternate_of(ink)
    tints = f"<< /FunctionType 2 /Domain [0 1] /C0 [{none}] /C1 [{solid}] /N 1 >>"
    return f"[/Separation {pdf_name(ink.name)} {alternate} {tints}]"


class ColourPage:
    """Add its layers from the bottom up, and then `finish` it."""

    def __init__(self, stream: BinaryIO, width_mm: float, height_mm: float) -> None:
        check_page(width_mm, height_mm)
        self.file = Objects(stream, "1.5")
        self._root = self.file.reserve()
        self._size = points.written((width_mm * 72 / MM_PER_INCH, height_mm * 72 / MM_PER_INCH))
        self._layers: list[str] = []
        self._forms: list[str] = []
        self._content: list[str] = []
        profile = self.file.put_stream("/N 3 /Filter /FlateDecode", deflated([srgb_profile()]))
        self.srgb = self.file.put(f"[/ICCBased {profile}]")

    def add_ground(self, colour: Colour, is_stock: bool) -> None:
        """Stock is marked as not for print. As some RIPs ignore that, it is also an ink of its own."""
        rectangle = f"0 0 {self._size} re f".encode()
        if is_stock:
            self._place("Stock", self._form(_separation(Ink("Stock", colour)), [rectangle]), usage=_NOT_PRINTED)
        else:
            self.add_colours("Ground", [f"{shares(colour)} scn ".encode(), rectangle], "")

    def add_colours(self, name: str, content: Iterable[bytes], objects: str) -> None:
        """`content` paints in sRGB. `objects` are the names and references of the XObjects that it uses."""
        self._place(name, self._form(self.srgb, content, objects))

    def add_ink(self, ink: Ink, content: Iterable[bytes], objects: str) -> None:
        """`content` paints in the ink, which starts solid, and leaves the other inks' plates as they are.

        Few viewers show overprinting, so an ink that is seen through is multiplied, which on the plates is the same.
        That is done to the layer as a group, so that it does not darken where its own shapes overlap.
        """
        space = _separation(ink)
        if ink.is_opaque or ink == UNDERBASE:
            self._place(ink.name, self._form(space, content, objects), "/Overprint gs")
        else:
            self._place(ink.name, self._form(space, content, objects, _GROUP), "/Multiply gs")

    def _form(self, space: str, content: Iterable[bytes], objects: str = "", group: str = "") -> str:
        return self.file.put_stream(
            f"/Type /XObject /Subtype /Form /BBox [0 0 {self._size}] {group} /Filter /FlateDecode "
            f"/Resources << /ColorSpace << /Own {space} >> /XObject << {objects} >> >>",
            deflated(chain([b"/Own cs\n"], content)),
        )

    def _place(self, name: str, form: str, state: str = "", usage: str = "") -> None:
        number = len(self._layers)
        self._layers.append(self.file.put(f"<< /Type /OCG /Name {pdf_text(name)} {usage} >>"))
        self._forms.append(form)
        self._content.append(f"/OC /L{number} BDC q {state} /F{number} Do Q EMC")

    def finish(self) -> None:
        file, layers = self.file, " ".join(self._layers)

        def named(letter: str, references: list[str]) -> str:
            return " ".join(f"/{letter}{number} {each}" for number, each in enumerate(references))

        content, pages = file.put_stream("", ["\n".join(self._content).encode()]), file.reserve()
        page = file.put(
            f"<< /Type /Page /Parent {pages} 0 R /MediaBox [0 0 {self._size}] /Contents {content} "
            f"/Resources << /XObject << {named('F', self._forms)} >> /Properties << {named('L', self._layers)} >> "
            "/ExtGState << /Multiply << /BM /Multiply >> /Overprint << /OP true /op true /OPM 1 >> >> >> >>"
        )
        file.add(f"<< /Type /Pages /Kids [{page}] /Count 1 >>", reserved=pages)
        file.add(
            f"<< /Type /Catalog /Pages {pages} 0 R /OCProperties << /OCGs [{layers}] "
            f"/D << /Order [{layers}] /AS [<< /Event /Print /Category [/Print] /OCGs [{layers}] >>] >> >> >>",
            reserved=self._root,
        )
        file.finish()
