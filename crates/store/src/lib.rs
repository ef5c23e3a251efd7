//! The constraint store, which simplifies as it collects.
