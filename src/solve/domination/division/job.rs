//! The search of one component, and how it ends.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::numerics::Control;
use crate::solve::domination::program::Program;
use crate::solve::domination::setting::Setting;
use crate::solve::domination::stages::Found;
use crate::solve::domination::transcript::Transcript;

/// The best placement, and one subtree for the bound.
pub type Outcome = (Found, Transcript);
pub type Method<'a> = &'a (dyn Fn(Program, &[usize], Setting, &Transcript) -> Outcome + Sync);

/// The search of one component.
#[derive(Clone)]
pub struct Job<'a> {
    pub program: Program,
    /// Some columns of a good placement.
    pub start: Vec<usize>,
    pub setting: Setting<'a>,
    pub method: Method<'a>,
    /// Whether the method also takes the program of a cube.
    pub is_divisible: bool,
}

impl<'a> Job<'a> {
    pub fn under(self, control: &'a Control) -> Job<'a> {
        Job { setting: Setting { control, ..self.setting }, ..self }
    }

    pub fn solve(self, before: &Transcript) -> Outcome {
        (self.method)(self.program, &self.start, self.setting, before)
    }

    pub fn is_settled(&self, found: &Found) -> bool {
        found.proved >= self.setting.enough(&found.loss)
    }
}

/// Sets up the job of the component with this index, and hands it to the function.
pub type Jobs<'a> = &'a (dyn Fn(usize, &dyn Fn(Job) -> Outcome) -> Outcome + Sync);

pub fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The better placement and the better proof.
pub fn best_of(mut first: Outcome, mut second: Outcome) -> Outcome {
    if second.0.proved > first.0.proved {
        std::mem::swap(&mut first, &mut second);
    }
    if second.0.loss < first.0.loss {
        (first.0.placement, first.0.loss) = (second.0.placement, second.0.loss);
    }
    first.0.nodes += second.0.nodes;
    first
}
