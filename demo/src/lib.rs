//! pca-led-demo
