"""The profile that colour files carry."""

import struct
from functools import cache

_PROFILE_DATE = slice(24, 36)


@cache
def srgb_profile() -> bytes:
    """Little CMS's, with a fixed date in place of the present time, so that a job always gives the same bytes."""
    from PIL import ImageCms

    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    profile[_PROFILE_DATE] = struct.pack(">6H", 2000, 1, 1, 0, 0, 0)
    return bytes(profile)
