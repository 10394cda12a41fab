//! pca-led-tests
