//! The grammar of HOA.

mod boolean;

use rustc_hash::{FxHashMap, FxHashSet};

use super::acceptance::Acceptance;
use super::lex::{Token, Tokens};
use super::{Hoa, HoaEdge, HoaState};
use crate::Id;
use crate::formats::FormatError;
use crate::formats::error::quoted;
use crate::logic::{Bdd, MAX_VARIABLES, Node, TooComplex, Variable, Verdict};
use crate::model::{DrawingError, MAX_DRAWN_STATES};

type Parsed<T = ()> = Result<T, FormatError>;

pub(super) fn parse(text: &str, bdd: &mut Bdd) -> Parsed<(Hoa, Acceptance)> {
    let (tokens, hoa, aliases) = (Tokens::new(text)?, Hoa::default(), FxHashMap::default());
    let mut parser = Parser { tokens, bdd, hoa, aliases, declared_states: None, highest_proposition: None };
    if parser.tokens.skip_aborted() && parser.tokens.current == Token::End {
        let cause = "the tool that wrote this automaton gave it up with `--ABORT--`, and no other follows";
        return Err(parser.tokens.error_at(text.rfind("--ABORT--").unwrap_or_default(), cause));
    }
    let acceptance = parser.header()?;
    parser.body()?;
    Ok((parser.hoa, acceptance))
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    bdd: &'a mut Bdd,
    hoa: Hoa,
    aliases: FxHashMap<&'a str, Node>,
    declared_states: Option<usize>,
    /// With its offset. An alias may use it before `AP:` declares it.
    highest_proposition: Option<(usize, usize)>,
}

impl Parser<'_> {
    fn header(&mut self) -> Parsed<Acceptance> {
        self.tokens.expect(Token::Header("HOA"), "`HOA: v1`")?;
        if !matches!(self.tokens.current, Token::Word(version) if version == "v1" || version.starts_with("v1.")) {
            return Err(self.tokens.expected("version `v1`, the one that Horae reads"));
        }
        self.tokens.advance()?;
        let (mut acceptance, mut acceptance_name, mut seen) = (None, None, FxHashSet::default());
        while let Token::Header(header) = self.tokens.current {
            let start = self.tokens.start;
            if !seen.insert(header) && ["States", "AP", "Acceptance"].contains(&header) {
                return Err(self.tokens.error(format!("there are two `{header}:` lines")));
            }
            if header == "State" {
                break;
            }
            self.tokens.advance()?;
            match header {
                "States" => self.declared_states = Some(self.tokens.number("the number of states")?),
                "Start" => self.target().map(|state| self.hoa.starts.push(state))?,
                "AP" => self.propositions(start)?,
                "Alias" => self.alias()?,
                "Acceptance" => {
                    let text_start = self.tokens.start;
                    acceptance = Some((start, self.condition()?, self.tokens.since(text_start)));
                }
                "acc-name" => acceptance_name = Some(self.tokens.rest_of_header()?),
                "horae-true" => self.verdicts(Verdict::True)?,
                "horae-false" => self.verdicts(Verdict::False)?,
                "horae-positions" => self.positions()?,
                "horae-bends" => self.bends()?,
                // By the format's rule, a capital marks a header that changes the meaning.
                _ if header.starts_with(char::is_uppercase) => {
                    return Err(self.tokens.error_at(start, format!("the header {} is unknown", quoted(header))));
                }
                _ => drop(self.tokens.rest_of_header()?),
            }
        }
        let (start, condition, text) = acceptance.ok_or_else(|| self.tokens.expected("an `Acceptance:` line"))?;
        self.tokens.expect(Token::Word("--BODY--"), "a header or `--BODY--`")?;
        let usual_name = match text.split_whitespace().collect::<String>().as_str() {
            "1Inf(0)" => Some("Buchi"),
            "1Fin(0)" => Some("co-Buchi"),
            _ => None,
        };
        let name = acceptance_name.or(usual_name).map(|name| format!("{}, ", quoted(name))).unwrap_or_default();
        let cause = format!(
            "under the acceptance condition {name}{}, a run may be rejected with no round that shows it, \
             so this is not a monitor; ask Spot for one with `ltl2tgba -M`",
            quoted(text)
        );
        Ok(Acceptance { condition, refusal: self.tokens.error_at(start, cause) })
    }

    fn propositions(&mut self, start: usize) -> Parsed {
        let count = self.tokens.number("the number of propositions")?;
        if count > MAX_VARIABLES {
            return Err(self
                .tokens
                .error_at(start, format!("more than {MAX_VARIABLES} propositions, which is the limit")));
        }
        for _ in 0..count {
            let start = self.tokens.start;
            let name = self.tokens.optional_text()?.ok_or_else(|| self.tokens.expected("a proposition in quotes"))?;
            if name.is_empty() || self.hoa.propositions.contains(&name) {
                return Err(self.tokens.error_at(start, "each proposition needs a name of its own"));
            }
            self.hoa.propositions.push(name);
        }
        Ok(())
    }

    fn alias(&mut self) -> Parsed {
        match self.tokens.current {
            Token::Word(name) if name.starts_with('@') && !self.aliases.contains_key(name) => {
                self.tokens.advance()?;
                let guard = self.guard()?;
                self.aliases.insert(name, guard);
                Ok(())
            }
            _ => Err(self.tokens.expected("a new alias, such as `@a`")),
        }
    }

    fn verdicts(&mut self, verdict: Verdict) -> Parsed {
        self.hoa.has_verdicts = true;
        while let Token::Number(_) = self.tokens.current {
            let state = self.state()?;
            self.hoa.states[state].verdict = verdict;
        }
        Ok(())
    }

    fn positions(&mut self) -> Parsed {
        while let Token::Number(_) = self.tokens.current {
            let state = self.state()?;
            self.hoa.states[state].position = Some([self.real()?, self.real()?]);
        }
        Ok(())
    }

    fn bends(&mut self) -> Parsed {
        while let Token::Number(_) = self.tokens.current {
            let bend = (self.state()?, self.state()?, self.real()?);
            self.hoa.bends.push(bend);
        }
        Ok(())
    }

    fn real(&mut self) -> Parsed<f64> {
        let number = if let Token::Text(text) = &self.tokens.current { text.parse::<f64>().ok() } else { None };
        let number = number.filter(|number| number.is_finite());
        let number = number.ok_or_else(|| self.tokens.expected("a number in quotes"))?;
        self.tokens.advance().map(|_| number)
    }

    fn body(&mut self) -> Parsed {
        let mut defined = FxHashSet::default();
        while self.tokens.accept(Token::Header("State"))? {
            let (label, start) = (self.label()?, self.tokens.start);
            let state = self.state()?;
            if !defined.insert(state) {
                return Err(self.tokens.error_at(start, format!("state {state} is defined twice")));
            }
            self.hoa.states[state].name = self.tokens.optional_text()?;
            self.hoa.states[state].edges = self.edges(label, start)?;
        }
        self.tokens.expect(Token::Word("--END--"), "a transition, `State:` or `--END--`")?;
        if let Some((index, offset)) =
            self.highest_proposition.filter(|&(index, _)| index >= self.hoa.propositions.len())
        {
            return Err(self.tokens.error_at(offset, format!("`AP:` does not declare proposition {index}")));
        }
        self.tokens.skip_aborted();
        self.tokens.expect(Token::End, "one automaton in the file, and nothing after it")
    }

    fn edges(&mut self, state_label: Option<Node>, start: usize) -> Parsed<Vec<HoaEdge>> {
        let (state_marks, mut edges, mut implicit) = (self.marks()?, Vec::new(), 0);
        while matches!(self.tokens.current, Token::Sign('[') | Token::Number(_)) {
            let guard = match (state_label, self.label()?) {
                (Some(guard), None) | (None, Some(guard)) => guard,
                (Some(_), Some(_)) => {
                    return Err(self.tokens.error("a state with a label has none on its transitions"));
                }
                (None, None) => {
                    implicit += 1;
                    self.implicit_label(implicit - 1)?
                }
            };
            edges.push(HoaEdge { guard, to: self.target()?, marks: self.marks()? | state_marks });
        }
        let count = self.hoa.propositions.len();
        if implicit > 0
            && (implicit != edges.len() || !implicit.is_power_of_two() || implicit.ilog2() as usize != count)
        {
            let cause = format!("this state needs a label on every transition, or 2^{count} transitions with none");
            return Err(self.tokens.error_at(start, cause));
        }
        edges.retain(|edge| edge.guard != Node::FALSE);
        Ok(edges)
    }

    /// The event whose propositions are the bits of `position`.
    fn implicit_label(&mut self, position: usize) -> Parsed<Node> {
        let count = self.hoa.propositions.len();
        self.compute(|bdd| bdd.spend(count))?;
        Ok((0..count).rev().fold(Node::TRUE, |rest, bit| {
            let holds = position.checked_shr(bit as u32).is_some_and(|shifted| shifted & 1 == 1);
            let (low, high) = if holds { (Node::FALSE, rest) } else { (rest, Node::FALSE) };
            self.bdd.make(Variable::new(bit), low, high)
        }))
    }

    /// A bit for each acceptance set that is listed, among those that a condition can use.
    fn marks(&mut self) -> Parsed<u64> {
        let mut marks = 0;
        if self.tokens.accept(Token::Sign('{'))? {
            while !self.tokens.accept(Token::Sign('}'))? {
                let set = self.tokens.number("an acceptance set or `}`")?;
                marks |= 1_u64.checked_shl(set as u32).unwrap_or(0);
            }
        }
        Ok(marks)
    }

    fn target(&mut self) -> Parsed<usize> {
        let state = self.state()?;
        if self.tokens.current == Token::Sign('&') {
            return Err(self.tokens.error("this automaton is alternating; `autfilt --remove-alternation` mends that"));
        }
        Ok(state)
    }

    fn state(&mut self) -> Parsed<usize> {
        let (start, state) = (self.tokens.start, self.tokens.number("the number of a state")?);
        if let Some(count) = self.declared_states.filter(|&count| state >= count) {
            return Err(self.tokens.error_at(start, format!("there is no state {state}, as `States:` is {count}")));
        }
        if state >= MAX_DRAWN_STATES {
            return Err(self.tokens.error_at(start, DrawingError::TooManyStates));
        }
        self.hoa.states.resize_with(self.hoa.states.len().max(state + 1), HoaState::default);
        Ok(state)
    }

    fn label(&mut self) -> Parsed<Option<Node>> {
        if !self.tokens.accept(Token::Sign('['))? {
            return Ok(None);
        }
        let guard = self.guard()?;
        self.tokens.expect(Token::Sign(']'), "`&`, `|` or `]`").map(|()| Some(guard))
    }

    fn compute<T>(&mut self, work: impl FnOnce(&mut Bdd) -> Result<T, TooComplex>) -> Parsed<T> {
        work(self.bdd).map_err(|error| self.tokens.error(error))
    }
}
