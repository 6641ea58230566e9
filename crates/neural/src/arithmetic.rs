//! Sums, products and losses on the tape.

use crate::tensor::{add_into, flush};
use crate::{Tensor, Var};
use std::ops::{Add, Div, Mul, Neg, Sub};

fn times(a: &Tensor, b: &Tensor) -> Tensor {
    a.zip(b, |a, b| a * b)
}

fn over(a: &Tensor, b: &Tensor) -> Tensor {
    a.zip(b, |a, b| a / b)
}

impl Add for Var<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (a, b) = (self.value(), other.value());
        let shapes = [a.shape(), b.shape()];
        self.tape
            .operation(a.zip(&b, |a, b| a + b), &[self, other], move |gradient, side| gradient.sum_to(shapes[side]))
    }
}

impl Sub for Var<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Var<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let factors = [self.value(), other.value()];
        self.tape.operation(times(&factors[0], &factors[1]), &[self, other], move |gradient, side| {
            times(gradient, &factors[usize::from(side == 0)]).sum_to(factors[side].shape())
        })
    }
}

impl Div for Var<'_> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let (shape, divisor) = (self.value().shape(), other.value());
        let quotient = over(&self.value(), &divisor);
        self.tape.operation(quotient.clone(), &[self, other], move |gradient, side| match side {
            0 => over(gradient, &divisor).sum_to(shape),
            _ => times(&over(gradient, &divisor), &quotient).sum_to(divisor.shape()).map(f32::neg),
        })
    }
}

impl Add<f32> for Var<'_> {
    type Output = Self;

    fn add(self, shift: f32) -> Self {
        self.tape.operation(self.value().map(|x| x + shift), &[self], |gradient, _| gradient.clone())
    }
}

impl Sub<f32> for Var<'_> {
    type Output = Self;

    fn sub(self, shift: f32) -> Self {
        self.add(-shift)
    }
}

impl Mul<f32> for Var<'_> {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        self.tape.operation(self.value().map(|x| x * factor), &[self], move |gradient, _| gradient.map(|x| x * factor))
    }
}

impl Neg for Var<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Var<'_> {
    pub fn matmul(self, weight: Self) -> Self {
        self.product(&[self, weight])
    }

    /// `self * weight + bias`, where `bias` is one row.
    pub fn affine(self, weight: Self, bias: Self) -> Self {
        self.product(&[self, weight, bias])
    }

    fn product(self, inputs: &[Self]) -> Self {
        let (x, weight) = (self.value(), inputs[1].value());
        let mut value = x.matmul(&weight);
        if let Some(bias) = inputs.get(2).map(|bias| bias.value()) {
            value.iter_rows_mut().for_each(|row| add_into(row, bias.data()));
        }
        self.tape.operation(value, inputs, move |gradient, position| match position {
            0 => gradient.matmul_transposed(&weight),
            1 => x.transposed_matmul(gradient),
            _ => gradient.sum_to((1, gradient.columns())),
        })
    }

    fn sum_to(self, shape: (usize, usize)) -> Self {
        let value = self.value();
        self.tape.operation(value.sum_to(shape), &[self], move |gradient, _| value.zip(gradient, |_, slope| slope))
    }

    /// One column, with the sum of each row.
    pub fn row_sums(self) -> Self {
        self.sum_to((self.rows(), 1))
    }

    /// One row, with the mean of each column.
    pub fn column_means(self) -> Self {
        self.sum_to((1, self.columns())) * (1.0 / self.rows() as f32)
    }

    /// The sum of all entries, as a 1 x 1 matrix.
    pub fn sum(self) -> Self {
        self.sum_to((1, 1))
    }

    /// One column, from a function of each row that works out its own gradient in double precision.
    /// `function(index, row, gradient)` returns the value and fills `gradient`, which starts as zeros.
    pub fn row_function(self, mut function: impl FnMut(usize, &[f64], &mut [f64]) -> f64) -> Self {
        self.reduce_rows(&mut function)
    }

    fn reduce_rows(self, function: &mut RowFunction) -> Self {
        let (input, columns) = (self.value().to_f64(), self.columns());
        let mut slopes = vec![0.0; input.len()];
        let rows = input.chunks_exact(columns).zip(slopes.chunks_exact_mut(columns)).enumerate();
        let values: Vec<f64> = rows.map(|(index, (row, slope))| function(index, row, slope)).collect();
        let slopes = Tensor::from_f64(&slopes, columns).map(flush);
        self.tape.operation(Tensor::from_f64(&values, 1), &[self], move |gradient, _| times(&slopes, gradient))
    }

    /// One column, with `ln(sum(exp(row)))`.
    pub fn log_sum_exp(self) -> Self {
        self.row_function(|_, row, slope| {
            slope.copy_from_slice(row);
            leeway_numerics::special::softmax(slope)
        })
    }

    pub fn log_softmax(self) -> Self {
        self - self.log_sum_exp()
    }

    pub fn softmax(self) -> Self {
        self.log_softmax().exp()
    }

    /// One column, with minus the log probability that each row of logits gives to its class.
    pub fn cross_entropy(self, class_of: impl Fn(usize) -> usize) -> Self {
        self.row_function(|index, logits, slope| {
            slope.copy_from_slice(logits);
            let (total, class) = (leeway_numerics::special::softmax(slope), class_of(index));
            slope[class] -= 1.0;
            total - logits[class]
        })
    }
}

type RowFunction<'a> = dyn FnMut(usize, &[f64], &mut [f64]) -> f64 + 'a;
