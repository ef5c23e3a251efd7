//! Streaming readers for .dzn and .json data.
