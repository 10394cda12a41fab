"""SCL and SDA, which lead out to the harness."""

from .fault import FirmwareError
from .link import Link


class Line:
    """An open-drain line. Its pin's mode decides whether the port or I2C1 drives it, or neither."""

    def __init__(self, name: str, link: Link) -> None:
        self._name = name
        self._link = link
        self._released = True
        self._block_level = True
        self.on_block = False
        """Whether the pin is switched to I2C1."""

    def drive_from_block(self, level: bool) -> None:
        self._block_level = level
        if self.on_block:
            self._drive(level)

    def switch_to_block(self, open_drain: bool) -> None:
        self._check(open_drain)
        self.on_block = True
        self._drive(self._block_level)

    def drive_from_port(self, level: bool, open_drain: bool) -> None:
        self._check(open_drain or not level)
        self.on_block = False
        self._drive(level)

    def _check(self, harmless: bool) -> None:
        if not harmless:
            raise FirmwareError(f"{self._name} is driven high, and must be open drain")

    def _drive(self, released: bool) -> None:
        if released != self._released:
            self._released = released
            self._link.tell(f"{self._name} {released:d}")


class Lines:
    """Edges are queued. Only a look at the levels waits for the harness."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self.scl = Line("scl", link)
        self.sda = Line("sda", link)

    def sense(self) -> tuple[bool, bool]:
        """The levels of SCL and SDA."""
        levels = self._link.ask("sense")
        return levels >= 2, levels & 1 == 1

    def sense_from_block(self) -> tuple[bool, bool]:
        """The same as I2C1 sees them. A pin that is not switched to it reads low."""
        scl, sda = self.sense()
        return scl and self.scl.on_block, sda and self.sda.on_block
