import io

import pytest
from PIL import Image

from evaluation.errors import InputError
from reports.document.pictures import prepared
from tests.reports.records import picture_file

ORIENTATION, TURNED_RIGHT = 0x0112, 6


def test_a_photograph_is_turned_upright_made_smaller_and_loses_its_metadata():
    exif = Image.Exif()
    exif[ORIENTATION] = TURNED_RIGHT
    image = Image.open(io.BytesIO(prepared(picture_file("JPEG", (3000, 1500), exif=exif))))
    assert (image.format, image.size, dict(image.getexif())) == ("JPEG", (1000, 2000), {})


@pytest.mark.parametrize("content", [b"", b"<svg/>", picture_file()[:100]])
def test_what_is_no_picture_is_refused(content):
    with pytest.raises(InputError, match="PNG or JPEG"):
        prepared(content)
