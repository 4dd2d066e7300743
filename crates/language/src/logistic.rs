//! Online logistic regression over hashed features.

use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Sparse", into = "Sparse")]
pub struct Logistic {
    /// Each weight with its sum of squared gradients (AdaGrad).
    cells: Vec<[f32; 2]>,
}

/// The number of cells, and those that were touched: few, in a small memory.
#[derive(Serialize, Deserialize)]
struct Sparse(usize, Vec<(usize, [f32; 2])>);

impl From<Logistic> for Sparse {
    fn from(Logistic { cells }: Logistic) -> Self {
        Self(cells.len(), cells.into_iter().enumerate().filter(|(_, cell)| *cell != [0.0; 2]).collect())
    }
}

impl From<Sparse> for Logistic {
    fn from(Sparse(count, touched): Sparse) -> Self {
        let mut model = Self::new(count);
        for (at, cell) in touched {
            let at = model.cell(at as u64);
            model.cells[at] = cell;
        }
        model
    }
}

pub fn sigmoid(logit: f32) -> f32 {
    1.0 / (1.0 + (-logit).exp())
}

impl Logistic {
    /// With room for about `features` distinct features.
    pub fn new(features: usize) -> Self {
        Self { cells: vec![[0.0; 2]; features.clamp(1 << 14, 1 << 20).next_power_of_two()] }
    }

    fn cell(&self, feature: u64) -> usize {
        feature as usize & (self.cells.len() - 1)
    }

    pub fn logit(&self, features: &[u64]) -> f32 {
        features.iter().map(|&feature| self.cells[self.cell(feature)][0]).sum()
    }

    /// One step from `logit` towards `truth`.
    pub fn learn(&mut self, features: &[u64], logit: f32, truth: bool, rate: f32) {
        let gradient = f32::from(u8::from(truth)) - sigmoid(logit);
        if gradient.abs() < 0.005 {
            return;
        }
        for &feature in features {
            let at = self.cell(feature);
            let [weight, squares] = &mut self.cells[at];
            *squares += gradient * gradient;
            *weight += rate * gradient / (*squares + 0.5).sqrt();
        }
    }
}
