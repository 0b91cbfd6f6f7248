//! Published rules for general phases, with their own parameters.
