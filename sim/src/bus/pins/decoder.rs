//! The targets' shift register: bits to bytes and back.

use crate::bus::protocol::Protocol;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Role {
    /// No transfer is going on, or no target follows it.
    #[default]
    Idle,
    Address,
    Receive,
    Send,
}

#[derive(Default)]
pub(super) struct Decoder {
    role: Role,
    /// Rising edges of SCL in this byte. The ninth clocks the acknowledgement.
    clocks: u8,
    received: u8,
    sending: u8,
    acknowledged: bool,
    /// Whether the targets have yet to take the byte received, or to give the one to send.
    due: bool,
    pulls_sda: bool,
}

impl Decoder {
    /// A decoder that has just seen a START.
    pub(super) fn started() -> Self {
        Self { role: Role::Address, ..Self::default() }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.role == Role::Idle
    }

    pub(super) fn pulls_sda(&self) -> bool {
        self.pulls_sda
    }

    /// Whether the next clock carries a data bit from the controller.
    pub(super) fn expects_bit(&self) -> bool {
        matches!(self.role, Role::Address | Role::Receive) && self.clocks < 8
    }

    /// The targets let go of SDA for the rest of the byte.
    pub(super) fn release(&mut self) {
        self.sending = 0xFF;
        self.pulls_sda = false;
    }

    pub(super) fn clock_rose(&mut self, sda: bool) {
        if self.is_idle() {
            return;
        }
        self.clocks += 1;
        if self.clocks <= 8 {
            self.received = (self.received << 1) | u8::from(sda);
        } else {
            self.acknowledged = !sda;
        }
    }

    pub(super) fn clock_fell(&mut self, protocol: &mut Protocol) {
        match (self.role, self.clocks) {
            (Role::Address | Role::Receive, 8) => self.call_targets(protocol),
            (Role::Send, 8) => self.pulls_sda = false,
            (Role::Send, ..8) => self.send_bit(),
            (_, 9) => self.next_byte(protocol),
            _ => {}
        }
    }

    /// Passes the byte that is due to or from the targets, once they have stopped stretching the clock.
    pub(super) fn exchange(&mut self, protocol: &mut Protocol) {
        if !self.due || protocol.stretch.is_active() {
            return;
        }
        self.due = false;
        if self.role == Role::Send {
            self.sending = protocol.read();
            self.send_bit();
        } else {
            self.pulls_sda = protocol.write(self.received);
        }
    }

    fn call_targets(&mut self, protocol: &mut Protocol) {
        protocol.strike();
        self.due = true;
        self.exchange(protocol);
    }

    fn next_byte(&mut self, protocol: &mut Protocol) {
        self.clocks = 0;
        self.pulls_sda = false;
        let reading = self.role == Role::Send || (self.role == Role::Address && self.received & 1 != 0);
        self.role = Role::Receive;
        if reading && self.acknowledged {
            self.role = Role::Send;
            self.call_targets(protocol);
        } else if reading {
            protocol.end_read();
        }
    }

    fn send_bit(&mut self) {
        self.pulls_sda = self.sending & (0x80 >> self.clocks) == 0;
    }
}
