//! pca-led-effects
