//! pca-led
