//! An automaton, written for other tools and for print.

use super::hoa;
use super::picture::{MAX_STATES, MAX_TRANSITIONS, Picture, Sketch, dot, svg, tikz};
use crate::model::{Drawing, DrawingError};

/// A format that an automaton can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AutomatonFormat {
    /// For Spot, and for [`read_hoa`](super::read_hoa).
    Hoa,
    /// For Graphviz.
    Dot,
    /// A `tikzpicture` that needs no library.
    Tikz,
    /// An image that refers to nothing outside it.
    Svg,
}

/// Why an automaton cannot be written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// It is not finished enough for the format.
    #[error(transparent)]
    Drawing(#[from] DrawingError),
    /// Laying it out would take too long.
    #[error("a picture has at most {MAX_STATES} states and {MAX_TRANSITIONS} transitions; write DOT or HOA")]
    TooLarge,
}

/// Writes `drawing`, with its positions and bends. Its guards are read over the `declared` names.
///
/// HOA needs a deterministic and complete automaton; the pictures show a half-finished one as it is.
/// For a synthesized monitor, start with [`Drawing::from_automaton`].
pub fn write_automaton(format: AutomatonFormat, drawing: &Drawing, declared: &[&str]) -> Result<String, ExportError> {
    if drawing.formula.is_some() {
        return write_automaton(format, &Drawing::from_automaton(&drawing.to_automaton(declared)?)?, declared);
    }
    let sketch = || Sketch::new(drawing, declared);
    Ok(match format {
        AutomatonFormat::Hoa => hoa::write(drawing, &drawing.to_automaton(declared)?)?,
        AutomatonFormat::Dot => dot::write(&sketch()?),
        AutomatonFormat::Tikz => tikz::write(&Picture::new(sketch()?.within_latex_fonts())?),
        AutomatonFormat::Svg => svg::write(&Picture::new(sketch()?)?),
    })
}
