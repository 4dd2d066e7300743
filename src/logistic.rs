//! Online logistic regression over hashed features.

#[derive(Clone)]
pub(crate) struct Logistic {
    /// Each weight with its sum of squared gradients (AdaGrad).
    cells: Vec<[f32; 2]>,
}

pub(crate) fn sigmoid(logit: f32) -> f32 {
    1.0 / (1.0 + (-logit).exp())
}

impl Logistic {
    /// With room for about `features` distinct features.
    pub(crate) fn new(features: usize) -> Self {
        Self { cells: vec![[0.0; 2]; features.clamp(1 << 14, 1 << 20).next_power_of_two()] }
    }

    fn cell(&self, feature: u64) -> usize {
        feature as usize & (self.cells.len() - 1)
    }

    pub(crate) fn logit(&self, features: &[u64]) -> f32 {
        features.iter().map(|&feature| self.cells[self.cell(feature)][0]).sum()
    }

    /// One step from `logit` towards `truth`.
    pub(crate) fn learn(&mut self, features: &[u64], logit: f32, truth: bool, rate: f32) {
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

    /// The weights alone, which is all that prediction needs.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        self.cells.iter().flat_map(|[weight, _]| weight.to_le_bytes()).collect()
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let cells: Vec<_> = bytes.as_chunks().0.iter().map(|&weight| [f32::from_le_bytes(weight), 0.0]).collect();
        (cells.len().is_power_of_two() && cells.iter().all(|[weight, _]| weight.is_finite())).then_some(Self { cells })
    }
}
