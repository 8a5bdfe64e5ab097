//! Files: scenarios in TOML and traces in CSV. Readers take bytes, in any usual encoding.
//!
//! ```
//! use horae_engine::formats::{CsvOptions, CsvTable};
//!
//! let table = CsvTable::open("Door.open;Alarm.ring\nyes;no\nyes;?\n".as_bytes(), CsvOptions::default())?;
//! let formula = table.parse_formula("G(open -> X ring)")?;
//! let trace = table.events(&formula.into(), None)?;
//! assert_eq!(trace.system().components().len(), 2);
//! assert_eq!(trace.into_trace()?.events().len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod csv;
mod error;
mod lines;
mod scenario;

pub use csv::{Blank, CsvEvents, CsvOptions, CsvTable, write_csv};
pub use error::{FormatError, Remedy};
pub use lines::Lines;
pub use scenario::{read_scenario, write_scenario};
