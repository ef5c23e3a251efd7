//! Runs external and embedded solvers on a flat model.
