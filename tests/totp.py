"""An authenticator app, from RFC 6238."""

import base64
import hmac
import time


def code(secret, *, steps_ahead=0):
    counter = int(time.time() // 30) + steps_ahead
    digest = hmac.digest(base64.b32decode(secret), counter.to_bytes(8), "sha1")
    offset = digest[-1] & 15
    return f"{(int.from_bytes(digest[offset : offset + 4]) & 0x7FFFFFFF) % 10**6:06}"
