//! pca-led-sim
