//! Exports for robust variable selection and for mixtures of fuzzy data.

mod fuzzy;
mod selection;
