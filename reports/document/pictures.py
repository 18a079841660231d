"""The pilot's pictures, brought into a form that every format of the report can hold."""

import io

from PIL import Image, ImageOps

from evaluation.errors import InputError
from reports.document.model import Photo
from reports.document.record import Picture

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP")
_MOST_PIXELS = 60_000_000
_LONGEST_SIDE = 2000


def prepared(content: bytes) -> bytes:
    """An upload as an upright PNG or JPEG of at most 2000 pixels a side, without metadata such as its location."""
    try:
        with Image.open(io.BytesIO(content), formats=_FORMATS) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            is_photograph = opened.format in ("JPEG", "MPO", "WEBP")
            opened.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            upright = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError("The picture has more than 60 million pixels. Save it smaller.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError("This is not a picture that can be read. Send a PNG or JPEG file.") from None
    on_white = Image.new("RGB", upright.size, "white")
    on_white.paste(upright, mask=upright)
    output = io.BytesIO()
    on_white.save(output, "JPEG" if is_photograph else "PNG", quality=90)
    return output.getvalue()


def photo(picture: Picture, *, number: int) -> Photo:
    with Image.open(io.BytesIO(picture.content), formats=("PNG", "JPEG")) as image:
        return Photo(
            name=f"picture-{number}.{'png' if image.format == 'PNG' else 'jpeg'}",
            caption=picture.caption,
            content=picture.content,
            width=image.width,
            height=image.height,
        )
