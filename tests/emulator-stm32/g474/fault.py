"""The one way in which a run fails."""


class FirmwareError(Exception):
    """The firmware cannot go on: it has crashed, broken a rule of the part, or left what is modelled."""
