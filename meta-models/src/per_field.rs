//! A table with one value for each field.

use std::ops::{Index, IndexMut};

use parsrec_reference::Field;

/// One value for each field of this build. It is never stored: files name their fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PerField<T>([T; Field::COUNT]);

impl<T> PerField<T> {
    pub fn from_fn(mut value_of: impl FnMut(Field) -> T) -> PerField<T> {
        PerField(std::array::from_fn(|index| value_of(Field::ALL[index])))
    }
}

impl<T: Clone> PerField<T> {
    pub fn filled(value: T) -> PerField<T> {
        PerField::from_fn(|_| value.clone())
    }
}

impl PerField<f32> {
    /// Adds `weights`, each multiplied by `factor`.
    pub fn add_scaled(&mut self, weights: &PerField<f32>, factor: f32) {
        for (sum, weight) in self.0.iter_mut().zip(&weights.0) {
            *sum += weight * factor;
        }
    }
}

impl<T> Index<Field> for PerField<T> {
    type Output = T;

    fn index(&self, field: Field) -> &T {
        &self.0[field as usize]
    }
}

impl<T> IndexMut<Field> for PerField<T> {
    fn index_mut(&mut self, field: Field) -> &mut T {
        &mut self.0[field as usize]
    }
}

/// One number for each field, and one for the main fields together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FieldsAndOverall {
    pub fields: PerField<f32>,
    pub overall: f32,
}

impl FieldsAndOverall {
    pub fn zero() -> FieldsAndOverall {
        FieldsAndOverall {
            fields: PerField::filled(0.0),
            overall: 0.0,
        }
    }
}
