"""An emulated STM32G474. The README says what it models, and what it leaves out."""
