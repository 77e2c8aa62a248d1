//! Collects a parser's answers to labelled references, leaving out what it learned by heart.

use parsrec_datasets::split;
use parsrec_meta_models::fit::Answers;
use parsrec_parsers::training::Run;
use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use crate::error::Error;
use crate::model::StoredParser;
use crate::observer::{Event, Observer};
use crate::task::Task;

/// The parts that references are split into when some are held out.
pub(super) const FOLDS: usize = 4;

/// What `parser` answers to `examples`.
pub(crate) fn ask(parser: &dyn Parser, examples: &[&Example], observer: &Observer) -> Answers {
    let task = Task::with_steps(
        observer,
        format!("asking {}", parser.name()),
        examples.len(),
    );
    Answers::of(parser, examples, &|done| task.advance(done))
}

/// The same, but answers to references that the parser was trained on come from copies of it that
/// were trained without them.
pub(super) fn ask_out_of_fold(
    stored: &StoredParser,
    examples: &[&Example],
    observer: &Observer,
) -> Result<Answers, Error> {
    let parser = stored.trained.parser();
    let name = parser.name();
    let seen = stored.seen()?;
    let (known, unknown): (Vec<&Example>, Vec<&Example>) =
        examples.iter().partition(|example| seen.contains(example));
    let mut answers = ask(&*parser, &unknown, observer);
    if known.is_empty() {
        return Ok(answers);
    }

    observer.send(Event::Note(&format!(
        "{name} was trained on {} of these references, so it is trained again for each of \
         {FOLDS} folds",
        known.len()
    )));
    let recipe = stored.recipe()?;
    for fold in 0..FOLDS {
        let (held_out, rest) = split::hold_out(&known, FOLDS, fold);
        if held_out.is_empty() || rest.is_empty() {
            continue;
        }
        let task_name = format!("training {name}, fold {} of {FOLDS}", fold + 1);
        let task = Task::with_steps(observer, task_name, 1);
        let run = Run {
            progress: &|done, total| task.set(done, total),
            checkpoint: None,
        };
        let copy = recipe.train(name, &rest, run)?;
        answers.record(&*copy.parser(), &held_out, &|_| {});
    }
    Ok(answers)
}
