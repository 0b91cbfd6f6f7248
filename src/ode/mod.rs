//! Oscillatory differential equations y'' + g(t) y = 0.
