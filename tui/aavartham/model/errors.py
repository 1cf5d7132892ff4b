"""The one kind of failure that users are shown."""


class AavarthamError(Exception):
    """Something cannot be done. The message is one line that names the cause and, where there is one, the place."""
