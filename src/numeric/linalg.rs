//! Small symmetric matrices on the stack: a bootstrap solves millions of 3 × 3 systems.

use std::ops::{Index, IndexMut};

/// The most parameters that a model can have.
pub const MAX_DIM: usize = 1 + 2 * crate::support::limits::MAX_ORDER;

/// A vector whose entries past the dimension in use are zero.
pub type Vector = [f64; MAX_DIM];
pub const ZERO: Vector = [0.0; MAX_DIM];

/// A direction counts as dependent when less than this share of its square is new.
const DEPENDENT: f64 = 1e-11;

pub fn vector(values: &[f64]) -> Vector {
    let mut padded = ZERO;
    padded[..values.len()].copy_from_slice(values);
    padded
}

/// The vector that is 1 at `index`.
pub fn unit_vector(index: usize) -> Vector {
    std::array::from_fn(|i| f64::from(i == index))
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `base + scale · step`.
pub fn moved(base: &Vector, scale: f64, step: &Vector) -> Vector {
    std::array::from_fn(|i| base[i] + scale * step[i])
}

#[derive(Debug, Clone)]
pub struct Matrix {
    pub dim: usize,
    rows: [Vector; MAX_DIM],
}

impl Matrix {
    pub fn zero(dim: usize) -> Self {
        Self { dim, rows: [ZERO; MAX_DIM] }
    }

    pub fn from_fn(dim: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zero(dim);
        for i in 0..dim {
            for j in 0..=i {
                matrix[i][j] = entry(i, j);
                matrix[j][i] = matrix[i][j];
            }
        }
        matrix
    }

    /// Adds `weight · v vᵀ`.
    pub fn add_outer(&mut self, weight: f64, v: &Vector) {
        for (row, &vi) in self.rows[..self.dim].iter_mut().zip(v) {
            for (entry, &vj) in row[..self.dim].iter_mut().zip(v) {
                *entry += weight * vi * vj;
            }
        }
    }

    /// `aᵀ M b`.
    pub fn form(&self, a: &Vector, b: &Vector) -> f64 {
        (0..self.dim).map(|i| a[i] * dot(&self[i][..self.dim], b)).sum()
    }

    /// Factors as L D Lᵀ, leaving out directions that depend on earlier ones or are not positive.
    pub fn factor(&self) -> Factor {
        let mut lower = Self::zero(self.dim);
        let (mut pivots, mut inverse_pivots) = (ZERO, ZERO);
        for i in 0..self.dim {
            for j in 0..=i {
                let rest = self[i][j] - (0..j).map(|k| lower[i][k] * lower[j][k] * pivots[k]).sum::<f64>();
                if j < i {
                    lower[i][j] = rest * inverse_pivots[j];
                } else if rest > DEPENDENT * self[i][i].abs() {
                    (pivots[i], inverse_pivots[i]) = (rest, 1.0 / rest);
                }
            }
        }
        Factor { lower, inverse_pivots }
    }
}

impl Index<usize> for Matrix {
    type Output = Vector;

    fn index(&self, row: usize) -> &Vector {
        &self.rows[row]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut Vector {
        &mut self.rows[row]
    }
}

pub struct Factor {
    lower: Matrix,
    inverse_pivots: Vector,
}

impl Factor {
    pub fn dim(&self) -> usize {
        self.lower.dim
    }

    pub fn is_positive_definite(&self) -> bool {
        self.inverse_pivots[..self.lower.dim].iter().all(|&pivot| pivot > 0.0)
    }

    /// Solves `M x = b` within the directions that were kept.
    pub fn solve(&self, b: &Vector) -> Vector {
        let dim = self.lower.dim;
        let mut x = ZERO;
        for i in 0..dim {
            x[i] = b[i] - dot(&self.lower[i][..i], &x);
        }
        for i in (0..dim).rev() {
            x[i] = x[i] * self.inverse_pivots[i] - (i + 1..dim).map(|k| self.lower[k][i] * x[k]).sum::<f64>();
        }
        x
    }

    /// `bᵀ M⁻¹ b`.
    pub fn inverse_form(&self, b: &Vector) -> f64 {
        dot(b, &self.solve(b))
    }

    /// `M⁻¹ filling M⁻¹`.
    pub fn sandwich(&self, filling: &Matrix) -> Matrix {
        let columns: Vec<Vector> = (0..filling.dim).map(|i| self.solve(&unit_vector(i))).collect();
        Matrix::from_fn(filling.dim, |i, j| filling.form(&columns[i], &columns[j]))
    }
}
