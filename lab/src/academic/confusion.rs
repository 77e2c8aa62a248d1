//! Counts the classifier's right and wrong answers.

use std::fmt;

/// How many references of each kind were judged rightly and wrongly.
#[derive(Default)]
pub struct Confusion {
    academic: Answers,
    other: Answers,
}

#[derive(Default)]
struct Answers {
    right: usize,
    all: usize,
}

impl Confusion {
    /// Counts one reference.
    pub fn add(&mut self, is_academic: bool, is_judged_academic: bool) {
        let answers = if is_academic {
            &mut self.academic
        } else {
            &mut self.other
        };
        answers.right += usize::from(is_academic == is_judged_academic);
        answers.all += 1;
    }
}

impl fmt::Display for Confusion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let right = self.academic.right + self.other.right;
        let all = self.academic.all + self.other.all;
        let accuracy = right as f32 / all as f32;

        // Each wrong answer is a miss for one kind and a false alarm for the other.
        let wrong = all - right;
        let f1 =
            |answers: &Answers| (2 * answers.right) as f32 / (2 * answers.right + wrong) as f32;
        let academic_f1 = f1(&self.academic);
        let other_f1 = f1(&self.other);
        let macro_f1 = (academic_f1 + other_f1) / 2.0;
        write!(
            formatter,
            "{} academic, {} not; accuracy {accuracy:.3}; \
             F1 {academic_f1:.3} academic, {other_f1:.3} not, {macro_f1:.3} macro",
            self.academic.all, self.other.all,
        )
    }
}
