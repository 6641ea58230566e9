//! Prediction regions. Points come as `data` with a `count` for each row.

mod balls;
mod calibration;
mod shapes;
