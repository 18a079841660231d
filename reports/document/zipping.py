"""ZIP files whose bytes depend only on their contents."""

import io
import zipfile
from collections.abc import Mapping

_ALREADY_PACKED = (".png", ".jpeg", ".docx", ".xlsx", ".zip")
_UNIX = 3


def zipped(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = _UNIX, 0o100644 << 16
            entry.compress_type = zipfile.ZIP_STORED if name.endswith(_ALREADY_PACKED) else zipfile.ZIP_DEFLATED
            archive.writestr(entry, content)
    return output.getvalue()
