"""The flattened picture in a Photoshop file, through psd-tools: Pillow reads neither 16 bits nor PSB."""

from typing import Any, BinaryIO

import numpy as np
from psd_tools.constants import ColorMode, Resource
from psd_tools.psd import PSD
from psd_tools.psd.header import FileHeader

from rip.errors import InputError
from rip.image.picture import CHANNELS, Picture, check_size, density, from_palette, guess_range

_SPACES = {
    ColorMode.BITMAP: "ink",
    ColorMode.GRAYSCALE: "gray",
    ColorMode.DUOTONE: "gray",
    ColorMode.INDEXED: "gray",
    ColorMode.RGB: "rgb",
    ColorMode.CMYK: "cmyk",
    ColorMode.LAB: "lab",
}


def read(stream: BinaryIO) -> Picture:
    header = FileHeader.read(stream)
    check_size(header.width, header.height)
    if header.color_mode not in _SPACES:
        raise InputError("multichannel Photoshop files are not supported. Convert it to gray, RGB or CMYK.")
    stream.seek(0)
    psd: Any = PSD.read(stream)
    resource = psd.image_resources.get_data
    if (version := resource(Resource.VERSION_INFO)) and not version.has_composite:
        raise InputError(
            "it holds layers but no flattened picture. Flatten it, or save with Maximize Compatibility on."
        )
    stated = resource(Resource.RESOLUTION_INFO)
    facts = {
        "profile": resource(Resource.ICC_PROFILE),
        "density": stated and density(stated.horizontal / 65536, stated.vertical / 65536, 1, "the Photoshop file"),
    }

    # The flattened picture already lies on white, so further channels, transparency included, add nothing.
    space = _SPACES[header.color_mode]
    kind = {16: ">u2", 32: ">f4"}.get(header.depth, "u1")
    planes = psd.image_data.get_data(header)[: CHANNELS[space]]
    samples = np.dstack([np.frombuffer(plane, kind).reshape(header.height, -1) for plane in planes])
    samples = samples.astype(samples.dtype.newbyteorder("="), copy=False)
    if header.depth == 1:
        samples = np.unpackbits(samples, axis=1, count=header.width) * np.uint8(255)
    elif header.depth == 32:
        samples = guess_range(samples)
    if samples.shape[1] != header.width:
        raise EOFError("the file is truncated")

    if header.color_mode == ColorMode.INDEXED:
        palette = np.frombuffer(psd.color_mode_data.value, np.uint8).reshape(3, 256).T.copy()
        if (clear := resource(Resource.TRANSPARENCY_INDEX)) is not None:
            palette[int(clear)] = 255
        return from_palette(samples[..., 0], palette, **facts)
    if space == "cmyk":
        samples = ~samples
    elif space == "lab":
        samples[..., 1:] ^= np.iinfo(samples.dtype).max // 2 + 1
    return Picture.of(samples, space, **facts)
