"""Why a document has no result."""


class Error(Exception):
    """The base of all errors that a document causes. `code` is a stable name for the cause."""

    def __init__(self, code: str, message: str) -> None:
        # Pickling makes an exception anew from these arguments.
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class NotHangulError(Error):
    """The bytes are in none of Hangul's formats."""


class DamagedError(Error):
    """Nothing of use can be read."""


class ProtectedError(Error):
    """A password is needed or wrong, the encryption is unknown, or there is DRM."""


class LimitError(Error):
    """The document needs more than its `Limits` allow."""


class NoSuchPageError(Error, IndexError):
    """A page was asked for that the document does not have."""


_CLASSES: dict[str, type[Error]] = {
    "not-hangul": NotHangulError,
    "damaged": DamagedError,
    "password-needed": ProtectedError,
    "wrong-password": ProtectedError,
    "unknown-encryption": ProtectedError,
    "drm": ProtectedError,
    "limit": LimitError,
    "timeout": LimitError,
    "no-such-page": NoSuchPageError,
}


def for_code(code: str, message: str) -> Error:
    return _CLASSES.get(code, Error)(code, message)
