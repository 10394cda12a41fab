// The offsets and bits of the I2C block that the emulator knows, by the names in the RP2040's register list.

export const IC_TAR = 0x04;
export const IC_DATA_CMD = 0x10;
export const IC_FS_SCL_HCNT = 0x1c;
export const IC_FS_SCL_LCNT = 0x20;
export const IC_INTR_STAT = 0x2c;
export const IC_INTR_MASK = 0x30;
export const IC_RAW_INTR_STAT = 0x34;
export const IC_RX_TL = 0x38;
export const IC_TX_TL = 0x3c;
export const IC_CLR_TX_ABRT = 0x54;
export const IC_CLR_STOP_DET = 0x60;
export const IC_ENABLE = 0x6c;
export const IC_STATUS = 0x70;
export const IC_TXFLR = 0x74;
export const IC_RXFLR = 0x78;
export const IC_SDA_HOLD = 0x7c;
export const IC_TX_ABRT_SOURCE = 0x80;
export const IC_ENABLE_STATUS = 0x9c;
export const IC_FS_SPKLEN = 0xa0;

/** The registers that only hold what is written to them, with their values at reset. */
export const SETTINGS = {
  [IC_TAR]: 0x55,
  [IC_FS_SCL_HCNT]: 0x06,
  [IC_FS_SCL_LCNT]: 0x0d,
  [IC_INTR_MASK]: 0x8ff,
  [IC_RX_TL]: 0,
  [IC_TX_TL]: 0,
  [IC_SDA_HOLD]: 1,
  [IC_FS_SPKLEN]: 7,
};
/** The settings that ignore a write while the block is enabled. */
export const LOCKED_WHILE_ENABLED = [IC_TAR, IC_FS_SCL_HCNT, IC_FS_SCL_LCNT, IC_SDA_HOLD, IC_FS_SPKLEN];

export const FIFO_DEPTH = 16;

// IC_DATA_CMD
export const READ = 1 << 8;
export const STOP = 1 << 9;
export const RESTART = 1 << 10;

// The interrupt registers
export const RX_FULL = 1 << 2;
export const TX_EMPTY = 1 << 4;
export const TX_ABRT = 1 << 6;
export const STOP_DET = 1 << 9;

// IC_ENABLE
export const ENABLE = 1 << 0;
export const ABORT = 1 << 1;

// IC_STATUS
export const ACTIVITY = 1 << 0;
export const TFNF = 1 << 1;
export const TFE = 1 << 2;
export const RFNE = 1 << 3;
export const RFF = 1 << 4;
export const MST_ACTIVITY = 1 << 5;

// IC_TX_ABRT_SOURCE
export const ABRT_7B_ADDR_NOACK = 1 << 0;
export const ABRT_TXDATA_NOACK = 1 << 3;
export const ARB_LOST = 1 << 12;
export const ABRT_USER_ABRT = 1 << 16;
export const TX_FLUSH_CNT_SHIFT = 23;
