//! The effects, judged by the light of simulated chips.
