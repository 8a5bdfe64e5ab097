//! The `[requirements]` of a scenario.

use super::{File, Text};
use crate::formats::FormatError;
use crate::formats::document::Document;
use crate::logic::Formula;
use crate::model::{Requirement, System};

impl Document<'_> {
    pub(super) fn requirements(&self, file: &File, system: Option<&System>) -> Result<Vec<Requirement>, FormatError> {
        let Some((first, _)) = file.requirements.0.first() else { return Ok(Vec::new()) };
        if file.formula.is_some() || file.automaton.is_some() || file.root.is_some() || !file.monitors.is_empty() {
            let cause = "a scenario with requirements has no `formula`, `automaton`, `root` or monitors beside them";
            return Err(self.error(first.span(), cause));
        }
        let declared = system.map(System::proposition_names).unwrap_or_default();
        let requirement = |(name, text): &(Text, Text)| match name.get_ref().trim() {
            "" => Err(self.error(name.span(), "a requirement needs a name")),
            _ => Ok(Requirement {
                name: name.get_ref().clone(),
                formula: self.temporal(text, &declared, file.period())?,
            }),
        };
        let requirements: Vec<_> = file.requirements.0.iter().map(requirement).collect::<Result<_, _>>()?;
        let depth = requirements.iter().map(|it| it.formula.depth()).reduce(|all, next| all.max(next) + 1);
        if depth > Some(Formula::MAX_DEPTH) {
            let limit = Formula::MAX_DEPTH;
            let cause =
                format!("there are too many requirements: their conjunction exceeds {limit} levels of operators");
            return Err(self.error(first.span(), cause));
        }
        Ok(requirements)
    }
}
