"""Answers written so that a student who reads a check cell does not see them."""

import base64
import hashlib
import math
import struct

_NUMBER, _CHOICE = "n-", "c-"
_LAYOUT = struct.Struct(">Bd")


def seal(value: float | str, digits: int = 3) -> str:
    """Disguise an exercise's answer, for ``verify_number`` or ``verify_choice``.

    This stops a glance, not a determined student: any check that runs on the student's machine
    can be made to give up its answer.

    Parameters
    ----------
    value : float or str
        The right number, or the right choice.
    digits : int
        How many significant digits of a number must be right, from 1 to 12.

    Examples
    --------
    >>> from variates import checks
    >>> checks.verify_number(0.667, checks.seal(2 / 3))
    Correct. Well done!
    """
    if isinstance(value, str):
        return _CHOICE + _encode(hashlib.shake_128(plain_choice(value).encode()).digest(5))
    if digits not in range(1, 13):
        raise ValueError(f"digits must be a whole number from 1 to 12; got {digits!r}")
    if not math.isfinite(value):
        raise ValueError(f"value must be finite; got {value!r}")
    # Rounding keeps the last bits of a computed value, which vary by machine, out of the seal.
    payload = _LAYOUT.pack(int(digits), float(f"{float(value):.{int(digits) + 2}e}"))
    salt = _salt(payload)
    return _NUMBER + _encode(salt + _mask(payload, salt))


def open_number(sealed: str) -> tuple[float, int]:
    """Return the value and the number of digits that went into a seal."""
    try:
        raw = base64.b32decode(sealed.removeprefix(_NUMBER).upper() + "====")
        salt, payload = raw[:3], _mask(raw[3:], raw[:3])
        if _salt(payload) == salt:
            digits, value = _LAYOUT.unpack(payload)
            return value, digits
    except (AttributeError, ValueError, struct.error):
        pass
    raise ValueError(f"sealed must be what seal(number) returned; got {sealed!r}")


def is_choice(answer: str, sealed: str) -> bool:
    """Say whether ``answer`` is the choice that went into a seal."""
    if not (isinstance(sealed, str) and sealed.startswith(_CHOICE)):
        raise ValueError(f"sealed must be what seal(text) returned; got {sealed!r}")
    return seal(answer) == sealed


def plain_choice(text: str) -> str:
    """Drop case, spaces, and the brackets or full stop of "(b)" and "b."."""
    return "".join(text.casefold().split()).lstrip("(").rstrip(").")


def _salt(payload: bytes) -> bytes:
    return hashlib.shake_128(payload).digest(3)


def _mask(payload: bytes, salt: bytes) -> bytes:
    key = hashlib.shake_128(salt).digest(len(payload))
    return bytes(a ^ b for a, b in zip(payload, key, strict=True))


def _encode(raw: bytes) -> str:
    return base64.b32encode(raw).decode().rstrip("=").lower()
