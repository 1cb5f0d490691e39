"""Which kernels a job is sure to want, so that the first such job can compile them while it compiles its screen."""

from collections.abc import Iterator

from rip.bands import thread_count
from rip.native import KernelName
from rip.options import EngraveOptions, HalftoneOptions, PlateOptions
from rip.writers import FORMATS, TIFF

HALFTONER = KernelName("raster.kernels", "halftone_band")
INK_COUNTER = KernelName("raster.kernels", "count_ink")
GROUP4_CODER = KernelName("writers.group4_kernels", "encode")
ENGRAVER = [
    KernelName(f"engraving.{module}", function)
    for module, functions in {
        "contour_kernels": ("find_crossings", "link_crossings", "follow_links", "measure"),
        "beat_kernels": ("find_beats", "smooth", "sample", "find_rights", "look_up"),
        "paint_kernels": ("paint",),
    }.items()
    for function in functions
]


def kernels_to_compile_ahead(options: PlateOptions) -> Iterator[KernelName]:
    """Those of the commonest jobs, if there is a core to spare. Any other is compiled when it is first called."""
    if options.output is None or thread_count(options.threads) == 1:
        return
    if isinstance(options, HalftoneOptions):
        if options.colour or options.makes_outlines:
            return
        if not (options.map or options.per_cell):
            yield HALFTONER
    if isinstance(options, EngraveOptions):
        yield from ENGRAVER
    yield INK_COUNTER
    is_group4_tiff = FORMATS.get(options.suffix) is TIFF and options.write_settings.compression in (None, "group4")
    if is_group4_tiff or options.suffix in (".pdf", ".ps", ".eps"):
        yield GROUP4_CODER
