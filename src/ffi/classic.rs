//! The C entry points of `classic`.
