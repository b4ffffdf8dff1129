"""A teacher's drawing or photo, checked, turned upright, shrunk and written afresh. Only its pixels are kept."""

import io
import struct
import warnings

from django.utils.translation import gettext as _
from PIL import Image, ImageOps, UnidentifiedImageError

from exercises.models.pictures import Picture
from fits.iso286.refusal import Refusal

MAX_UPLOAD_MB = 10
MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 1024 * 1024
MAX_SIDE_PX = 1600
# Kind to a phone, and twenty of them still fit into an assignment file.
MAX_STORED_BYTES = 300_000
# A plain JPEG is shrunk as it is read. Anything else is held in memory whole.
_MAX_MEGAPIXELS, _MAX_MEGAPIXELS_OF_A_PHOTO = 25, 120


def read_picture(data: bytes) -> Picture:
    """Not yet stored. Judged by its content, whatever its name says."""
    if len(data) > MAX_UPLOAD_BYTES:
        raise Refusal("too_large", too_large_message())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about size, which is checked here, and about odd metadata
            with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as opened:
                was_png = opened.format == "PNG"
                image = _shrunk_and_upright(opened)
    except UnidentifiedImageError:
        raise _other_format(data) from None
    except Image.DecompressionBombError:
        raise _too_many_pixels(_MAX_MEGAPIXELS_OF_A_PHOTO) from None
    except Refusal:
        raise
    except (OSError, ValueError, SyntaxError, TypeError, struct.error):
        raise Refusal("damaged", _("The picture is damaged or incomplete. Save it again.")) from None
    return _written(image, was_png)


def too_large_message() -> str:
    return _("A picture can have at most %(limit)d MB.") % {"limit": MAX_UPLOAD_MB}


def _other_format(data: bytes) -> Refusal:
    if data[4:8] == b"ftyp":
        return Refusal("not_a_picture", _("This photo is in the HEIC or AVIF format. Save or send it as a JPEG."))
    return Refusal("not_a_picture", _("This is not a PNG or JPEG picture. A screenshot of the drawing will do."))


def _too_many_pixels(limit: int) -> Refusal:
    message = _("The picture has more than %(limit)d million pixels. Save it smaller.")
    return Refusal("too_large", message % {"limit": limit})


def _shrunk_and_upright(image: Image.Image) -> Image.Image:
    is_plain_photo = image.format != "PNG" and not image.info.get("progressive")
    limit = _MAX_MEGAPIXELS_OF_A_PHOTO if is_plain_photo else _MAX_MEGAPIXELS
    if image.width * image.height > limit * 10**6:
        raise _too_many_pixels(limit)
    image.draft("RGB", (MAX_SIDE_PX, MAX_SIDE_PX))
    if image.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would clip to white
        image = image.point(lambda value: value / 257)
    if image.mode not in ("RGB", "RGBA", "L") or "transparency" in image.info:
        image = image.convert("RGBA")
    image.thumbnail((MAX_SIDE_PX, MAX_SIDE_PX))
    upright = ImageOps.exif_transpose(image).convert("RGBA")
    # A new image has no metadata. It is white, so that black lines on nothing show on a dark page too.
    paper = Image.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    return paper


def _written(image: Image.Image, as_png: bool) -> Picture:
    """A drawing keeps its sharp lines as a PNG, if that is small enough."""
    if as_png:
        content = _saved(image.quantize(256, dither=Image.Dither.NONE), "PNG", optimize=True)
        if len(content) <= MAX_STORED_BYTES:
            return Picture(content_type="image/png", content=content)
    while len(content := _saved(image, "JPEG", quality=80, optimize=True)) > MAX_STORED_BYTES:
        image = image.resize((max(1, image.width * 9 // 10), max(1, image.height * 9 // 10)))
    return Picture(content_type="image/jpeg", content=content)


def _saved(image: Image.Image, form: str, **options: object) -> bytes:
    file = io.BytesIO()
    image.save(file, form, **options)
    return file.getvalue()
