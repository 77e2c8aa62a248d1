//! Words that announce a field ("In", "eds.", "vol.", "pp.") belong to no field.

use std::ops::Range;

use parsrec_reference::Field::{self, *};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::Draft;

impl Draft {
    pub(super) fn strip_cues(&mut self, field: Field, run: Range<usize>) {
        let tokens = &self.tokens[run.clone()];
        let leading = |is_cue: &dyn Fn(&Token) -> bool| {
            tokens[..tokens.len() - 1]
                .iter()
                .take_while(|token| is_cue(token))
                .count()
        };
        let trailing = |is_cue: &dyn Fn(&Token) -> bool| {
            tokens[1..]
                .iter()
                .rev()
                .take_while(|token| is_cue(token))
                .count()
        };
        // "S12" is a page; "S. 12" and "p12" are a cue and a page.
        let announces = |token: &Token, cues| {
            token.is(cues)
                && (!token.after.is_empty()
                    || token.length > 1
                    || token.is_lower_case()
                        && !token.is(Cues::FUNCTION_WORD)
                        && &self.text[token.bytes()] != "s")
        };
        let (front, back) = match field {
            Author | Editor | Translator => (
                self.role_before(field, run.clone()),
                self.role_after(run.clone()),
            ),
            Volume | Issue => (
                leading(&|token| announces(token, Cues::VOLUME | Cues::ISSUE)),
                trailing(&|token| token.length > 1 && token.is(Cues::VOLUME)),
            ),
            Pages => (
                leading(&|token| announces(token, Cues::PAGE)),
                trailing(&|token| {
                    token.is(Cues::PAGE)
                        || matches!(&self.text[token.bytes()], "f" | "ff" | "sq" | "sqq")
                }),
            ),
            Doi | Url | Arxiv => match tokens.iter().position(Token::is_link) {
                Some(link) => (link, 0),
                None => (
                    leading(&|token| {
                        token.is(Cues::DOI
                            | Cues::ARXIV
                            | Cues::ONLINE
                            | Cues::ACCESSED
                            | Cues::FUNCTION_WORD)
                    }),
                    0,
                ),
            },
            Accessed => (
                leading(&|token| !token.is_number() && !token.is(Cues::MONTH)),
                trailing(&|token| !token.is_number() && !token.is(Cues::MONTH)),
            ),
            _ => (0, 0),
        };
        let back = back.min(run.len() - front - 1);
        self.paint_tokens(run.start..run.start + front, LabelSet::NO_FIELD);
        self.paint_tokens(run.end - back..run.end, LabelSet::NO_FIELD);
    }

    /// How many tokens of "In", "edited by" or "sous la direction de" open a list of names.
    fn role_before(&self, field: Field, run: Range<usize>) -> usize {
        let tokens = &self.tokens[run.start..run.end - 1];
        let is_role = |token: &Token| {
            let is_name = token.shape == Shape::Capitalised
                && token.length <= 3
                && !token
                    .after
                    .has_any([Mark::Dot, Mark::Colon, Mark::CloseRound]);
            token.length > 1
                && token.is(Cues::EDITOR | Cues::TRANSLATOR)
                && !is_name
                && token.shape != Shape::ShortCapitals
        };
        let opens = |token: &Token| {
            token.length > 1
                && token.is(if field == Author {
                    Cues::SIGNAL
                } else {
                    Cues::IN
                })
                && !token.after.is_only(Mark::Comma)
        };
        let wording = tokens
            .iter()
            .enumerate()
            .take_while(|&(at, token)| at == 0 || token.is_lower_case() || is_role(token));
        let Some(role) = wording
            .filter(|(_, token)| is_role(token) && field != Author)
            .map(|(at, _)| at)
            .last()
        else {
            return usize::from(tokens.first().is_some_and(opens));
        };
        let connectors = tokens[role + 1..].iter().take_while(|token| {
            token.is_lower_case()
                && (token.is(Cues::FUNCTION_WORD | Cues::PARTICLE) || token.length == 1)
        });
        role + 1 + connectors.count()
    }

    /// How many tokens of "et al." or "(eds.)" close a list of names.
    fn role_after(&self, run: Range<usize>) -> usize {
        let mut end = run.end;
        while end > run.start + 1 {
            let (last, before) = (&self.tokens[end - 1], &self.tokens[end - 2]);
            let is_set_off = last.is_lower_case() || last.bracketed || !last.before.is_bare();
            if last.is(Cues::ET_AL) && before.is(Cues::AND) && before.length > 1
                || self.written(end - 1) == "a" && self.written(end - 2) == "u"
            {
                end -= 2;
            } else if last.is(Cues::EDITOR | Cues::TRANSLATOR | Cues::IN)
                && last.length > 1
                && is_set_off
                && (last.shape != Shape::ShortCapitals || last.bracketed)
            {
                end -= 1;
            } else {
                break;
            }
        }
        run.end - end.max(run.start + 1)
    }
}
