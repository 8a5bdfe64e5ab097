//! Reading the user's files, in a worker. They open as a new document, so nothing is overwritten.

use std::sync::Arc;

use horae_engine::formats::{Blank, CsvOptions, FileKind, FormatError, MAX_FILE_BYTES, Remedy, open_file};
use horae_engine::model::Scenario;
use js_sys::Uint8Array;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileList};

use super::announced_job::AnnouncedJobs;
use crate::platform::worker::Job;
use crate::session::{Document, DocumentId, Session};
use crate::ui::notices::Notice;

/// A scenario, an automaton and a trace.
const MOST_FILES: u32 = 3;

#[derive(Clone, Debug, Deserialize, Serialize)]
struct Upload {
    name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    bytes: Uint8Array,
}

/// Files to apply to a scenario.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Import {
    files: Vec<Upload>,
    base: Option<Arc<Scenario>>,
    options: CsvOptions,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Refusal {
    file: String,
    error: FormatError,
}

impl Job for Import {
    type Reply = Result<Scenario, Refusal>;

    fn run(self) -> Result<Self::Reply, String> {
        Ok(self.read())
    }
}

impl Import {
    /// Applies a scenario first and a trace last, in whatever order they came.
    fn read(self) -> Result<Scenario, Refusal> {
        let mut files: Vec<_> = self.files.into_iter().map(|file| (file.name, file.bytes.to_vec())).collect();
        let mut scenario = self.base.map(Arc::unwrap_or_clone);
        for kind in [FileKind::Scenario, FileKind::Automaton, FileKind::Trace] {
            for (file, bytes) in files.extract_if(.., |(_, bytes)| FileKind::of(bytes) == kind) {
                let opened = open_file(&bytes, scenario.as_ref(), &self.options);
                let opened = scenario.insert(opened.map_err(|error| Refusal { file: file.clone(), error })?.scenario);
                if kind != FileKind::Scenario {
                    (opened.name, opened.description) = (file, String::new());
                } else if opened.name.is_empty() {
                    opened.name = file;
                }
            }
        }
        Ok(scenario.expect("an import has a file"))
    }
}

#[derive(Clone, Copy)]
pub struct Importer {
    session: Session,
    jobs: AnnouncedJobs,
}

impl Importer {
    pub fn new(session: Session) -> Self {
        Self { session, jobs: AnnouncedJobs::new(session.notices) }
    }

    pub fn open(self, list: &FileList) {
        if list.length() > MOST_FILES {
            return self
                .jobs
                .notices
                .post(refusal("Those files", "open at most a scenario, an automaton and a trace at once"));
        }
        let chosen: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
        spawn_local(async move {
            let mut files = Vec::new();
            for file in chosen {
                let name = file.name();
                if file.size() > MAX_FILE_BYTES as f64 {
                    let cause = format!("it is larger than {} MB, which is the limit", MAX_FILE_BYTES >> 20);
                    return self.jobs.notices.post(refusal(&name, &cause));
                }
                let Ok(buffer) = JsFuture::from(file.array_buffer()).await else {
                    return self.jobs.notices.post(refusal(&name, "it is a folder, or the browser may not read it"));
                };
                files.push(Upload { name, bytes: Uint8Array::new(&buffer) });
            }
            if !files.is_empty() {
                self.submit(Import { files, base: Some(self.session.scenario()), options: CsvOptions::default() });
            }
        });
    }

    fn submit(self, import: Import) {
        self.jobs.run("Reading the file…", &import.clone(), move |reply| match reply {
            Ok(Ok(scenario)) => self.session.update(|state| state.open(Document::own(DocumentId::fresh(), scenario))),
            Ok(Err(refused)) => self.jobs.notices.post(self.with_remedies(refused, &import)),
            Err(failure) => self.jobs.notices.post(Notice::alert("Your work is untouched.", failure)),
        });
    }

    fn with_remedies(self, Refusal { file, error }: Refusal, import: &Import) -> Notice {
        let mut remedies = Vec::new();
        let mut offer = |label: &str, settle: &dyn Fn(&mut Import)| {
            let mut settled = import.clone();
            settle(&mut settled);
            remedies.push((label.to_owned(), settled));
        };
        match &error.remedy {
            Some(Remedy::Blank) => {
                offer("Blank is false", &|it| it.options.blank = Some(Blank::False));
                offer("Blank is unobserved", &|it| it.options.blank = Some(Blank::Unobserved));
                offer("Blank is unchanged", &|it| it.options.blank = Some(Blank::Previous));
            }
            Some(Remedy::IgnoreColumn(heading)) => {
                offer(&format!("Ignore the column {heading}"), &|it| it.options.ignored.push(heading.clone()));
            }
            Some(Remedy::AllowMissing) => {
                offer("Leave it unobserved", &|it| it.options.allow_missing = true);
                if import.files.len() == 1 {
                    offer("Open the trace alone", &|it| it.base = None);
                }
            }
            _ => {}
        }
        remedies.into_iter().fold(refusal(&file, &error.to_string()), |notice, (label, settled)| {
            notice.offering(label, move || self.submit(settled.clone()))
        })
    }
}

fn refusal(file: &str, cause: &str) -> Notice {
    Notice::alert(format!("{file} cannot be opened:"), format!("{cause}. Your work is untouched."))
}
