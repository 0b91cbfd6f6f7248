//! The C entry points of `phase`.
