//! How time and memory grow with a system, a specification or a trace. Each case has a process of its own, whose
//! processor time and peak memory Linux counts.

mod cases;

use std::error::Error;
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::{env, fs};

use horae_engine::algorithms::Deployment;
use horae_engine::simulation::{Meter, Simulation};
use horae_engine::synthesis::Library;
use serde::{Deserialize, Serialize};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A time is the least of this many.
const SAMPLES: usize = 3;

#[derive(Serialize, Deserialize)]
struct Measure {
    subject: String,
    algorithm: String,
    /// The components or monitors, in a series that doubles them; none where memory is what counts.
    size: Option<usize>,
    rounds: u64,
    milliseconds: f64,
    megabytes: f64,
}

/// The measures of every case, as JSON.
pub fn measure_all() -> Result<String> {
    let in_a_process = |case: usize| -> Result<Measure> {
        let mut command = Command::new(env::current_exe()?);
        let output = command.args(["growth", &case.to_string()]).stderr(Stdio::inherit()).output()?;
        Ok(serde_json::from_slice(&output.stdout)?)
    };
    let mut measures = (0..cases::all().len()).map(in_a_process).collect::<Result<Vec<_>>>()?;
    for _ in 1..SAMPLES {
        for (case, measure) in measures.iter_mut().enumerate().filter(|(_, measure)| measure.size.is_some()) {
            measure.milliseconds = measure.milliseconds.min(in_a_process(case)?.milliseconds);
        }
    }
    Ok(serde_json::to_string(&measures)?)
}

/// Sets up the case with this `number`, and streams its rounds with the metrics taken. Returns its measure, as JSON.
pub fn measure_one(number: usize) -> Result<String> {
    let case = cases::all().into_iter().nth(number).ok_or("there is no such case")?;
    let start = processor_milliseconds()?;
    let deployment = Deployment::new(&case.system, &case.specification, &case.settings, &mut Library::default())?;
    let algorithm = deployment.algorithm().name().to_owned();
    let mut meter = Meter::new(&case.system);
    let mut simulation = Simulation::new(Rc::new(deployment), &mut meter);
    (0..case.rounds).for_each(|_| simulation.step(&case.event, &mut meter));
    simulation.drain(&mut meter);
    if simulation.verdict().is_final() {
        return Err(format!("{} must stay undecided, or it measures too little", case.subject).into());
    }
    let (milliseconds, megabytes) = (processor_milliseconds()? - start, peak_megabytes()?);
    let (subject, rounds) = (case.subject.to_owned(), simulation.round().0);
    Ok(serde_json::to_string(&Measure { subject, algorithm, size: case.size, rounds, milliseconds, megabytes })?)
}

fn processor_milliseconds() -> Result<f64> {
    // Yielding makes the scheduler bring its count up to date.
    std::thread::yield_now();
    Ok(first_number(&fs::read_to_string("/proc/self/schedstat")?)? / 1e6)
}

fn peak_megabytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    Ok(first_number(status.split_once("VmHWM:").ok_or("the system does not give peak memory")?.1)? / 1024.0)
}

fn first_number(text: &str) -> Result<f64> {
    Ok(text.split_whitespace().next().unwrap_or_default().parse()?)
}
