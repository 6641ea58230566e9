//! Functions of single entries, and the choice of one for hidden layers.

use crate::Var;
use crate::tensor::{Tensor, flush};
use leeway_numerics::simd::wide::f32x4;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Activation {
    Identity,
    Logistic,
    Tanh,
    Relu,
    /// Slope 0.01 below zero.
    LeakyRelu,
    Elu,
    Softplus,
    /// Over the units of a layer.
    Softmax,
}

impl Activation {
    pub fn apply(self, x: Var) -> Var {
        match self {
            Self::Identity => x,
            Self::Logistic => x.sigmoid(),
            Self::Tanh => x.tanh(),
            Self::Relu => x.relu(),
            Self::LeakyRelu => x.leaky_relu(0.01),
            Self::Elu => x.elu(),
            Self::Softplus => x.softplus(),
            Self::Softmax => x.softmax(),
        }
    }
}

/// Limited to results that are neither subnormal nor infinite, even when squared.
fn exp(x: &Tensor) -> Tensor {
    x.map(|x| x.clamp(-40.0, 40.0)).map_lanes(f32x4::exp)
}

fn ln(x: &Tensor) -> Tensor {
    x.map_lanes(f32x4::ln)
}

fn sigmoid(x: &Tensor) -> Tensor {
    exp(&x.map(|x| -x)).map(|e| 1.0 / (1.0 + e))
}

impl Var<'_> {
    /// `chain(gradient, saved)` is the gradient of an input entry.
    fn entrywise(self, value: Tensor, saved: Tensor, chain: impl Fn(f32, f32) -> f32 + Copy + 'static) -> Self {
        self.tape.operation(value, &[self], move |gradient, _| gradient.zip(&saved, chain))
    }

    pub fn relu(self) -> Self {
        let value = self.value().map(|x| if x < 0.0 { 0.0 } else { x });
        self.entrywise(value.clone(), value, |gradient, y| if y > 0.0 { gradient } else { 0.0 })
    }

    pub fn leaky_relu(self, slope: f32) -> Self {
        let leak = move |value: f32, x: f32| if x > 0.0 { value } else { slope * value };
        self.entrywise(self.value().map(|x| leak(x, x)), self.value(), leak)
    }

    pub fn abs(self) -> Self {
        self.leaky_relu(-1.0)
    }

    pub fn elu(self) -> Self {
        let value = self.value().zip(&exp(&self.value()), |x, e| if x > 0.0 { x } else { e - 1.0 });
        self.entrywise(value.clone(), value, |gradient, y| if y > 0.0 { gradient } else { gradient * (y + 1.0) })
    }

    pub fn sigmoid(self) -> Self {
        let value = sigmoid(&self.value());
        self.entrywise(value.clone(), value, |gradient, y| flush(gradient * y * (1.0 - y)))
    }

    pub fn tanh(self) -> Self {
        (self * 2.0).sigmoid() * 2.0 - 1.0
    }

    /// `ln(1 + exp(x))`, which is always above zero.
    pub fn softplus(self) -> Self {
        let x = self.value();
        let small = exp(&x.map(|x| -x.abs()));
        // Adding 1 would round a tiny term away, so the series takes over there.
        let tail = ln(&small.map(|e| 1.0 + e)).zip(&small, |log, e| if e < 2e-3 { e * (1.0 - 0.5 * e) } else { log });
        let value = x.zip(&tail, |x, tail| if x > 0.0 { x + tail } else { tail });
        let slope = x.zip(&small, |x, e| if x > 0.0 { 1.0 } else { e } / (1.0 + e));
        self.entrywise(value, slope, |gradient, slope| flush(gradient * slope))
    }

    /// The argument is limited to the range from -40 to 40.
    pub fn exp(self) -> Self {
        let value = exp(&self.value());
        self.entrywise(value.clone(), value, |gradient, y| flush(gradient * y))
    }

    pub fn ln(self) -> Self {
        self.entrywise(ln(&self.value()), self.value(), |gradient, x| gradient / x)
    }

    pub fn square(self) -> Self {
        self.entrywise(self.value().map(|x| x * x), self.value(), |gradient, x| 2.0 * gradient * x)
    }

    pub fn sqrt(self) -> Self {
        let value = self.value().map(f32::sqrt);
        self.entrywise(value.clone(), value, |gradient, y| 0.5 * gradient / y)
    }
}
