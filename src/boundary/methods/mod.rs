//! Published methods for logarithmic-kernel equations, with their own parameters.
