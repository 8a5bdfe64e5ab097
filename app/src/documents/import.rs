//! Reading the user's files, in a worker. They open as a new document, so nothing is overwritten.

use std::sync::Arc;

use horae_engine::formats::{
    Blank, CsvOptions, DateOrder, MAX_FILE_BYTES, OpenError, OpenedFiles, Remark, Remedy, abridged, open_files,
};
use horae_engine::logic::Period;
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
const BLANKS: [(&str, Blank); 3] = [
    ("Blank is false", Blank::False),
    ("Blank is unobserved", Blank::Unobserved),
    ("Blank is unchanged", Blank::Previous),
];
const DATE_ORDERS: [(&str, DateOrder); 2] =
    [("Day first", DateOrder::DayFirst), ("Month first", DateOrder::MonthFirst)];
const PERIODS: [&str; 3] = ["1s", "10s", "1min"];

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

impl Job for Import {
    type Reply = Result<OpenedFiles, OpenError>;

    fn run(self) -> Result<Self::Reply, String> {
        let contents: Vec<_> = self.files.iter().map(|file| file.bytes.to_vec()).collect();
        let files: Vec<_> = self.files.iter().zip(&contents).map(|(file, bytes)| (&*file.name, &**bytes)).collect();
        Ok(open_files(&files, self.base.as_deref(), &self.options))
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
            Ok(Ok(opened)) => self.show(opened, import),
            Ok(Err(OpenError::Unreadable { file, error })) => {
                self.jobs.notices.post(self.with_remedies(refusal(&file, &error.to_string()), error.remedy, &import))
            }
            Ok(Err(error)) => self.jobs.notices.post(refusal("Those files", &error.to_string())),
            Err(failure) => self.jobs.notices.post(Notice::alert("Your work is untouched.", failure)),
        });
    }

    fn show(self, OpenedFiles { scenario, remarks, remedy, .. }: OpenedFiles, import: Import) {
        self.session.update(|state| state.open(Document::own(DocumentId::fresh(), scenario)));
        if remarks.is_empty() {
            return;
        }
        let mut notice = Notice::news(remarks.iter().map(Remark::to_string).collect::<Vec<_>>().join(" "));
        if remedy == Some(Remedy::AllowMissing) {
            notice = self.offer(notice, "Keep the specification", &import, |it| it.options.allow_missing = true);
        } else if let Some(Remedy::Period(period)) = remedy {
            notice = self.with_periods(notice, period, &import);
        }
        self.jobs.notices.post(notice);
    }

    fn with_remedies(self, notice: Notice, remedy: Option<Remedy>, import: &Import) -> Notice {
        match remedy {
            Some(Remedy::Blank) => BLANKS.into_iter().fold(notice, |notice, (label, blank)| {
                self.offer(notice, label, import, |it| it.options.blank = Some(blank))
            }),
            Some(Remedy::IgnoreColumn(heading)) => {
                self.offer(notice, &format!("Ignore the column {}", abridged(&heading, 40)), import, |it| {
                    it.options.ignored.push(heading)
                })
            }
            Some(Remedy::AllowMissing) => {
                let notice = self.offer(notice, "Leave it unobserved", import, |it| it.options.allow_missing = true);
                match import.files.len() {
                    1 => self.offer(notice, "Open the trace alone", import, |it| it.base = None),
                    _ => notice,
                }
            }
            Some(Remedy::Period(period)) => self.with_periods(notice, period, import),
            Some(Remedy::Sort) => self.offer(notice, "Sort the rows by time", import, |it| it.options.sort = true),
            Some(Remedy::DateOrder) => DATE_ORDERS.into_iter().fold(notice, |notice, (label, order)| {
                self.offer(notice, label, import, |it| it.options.dates = Some(order))
            }),
            _ => notice,
        }
    }

    /// Offers the period that `suits` the log, and the usual ones that are longer.
    fn with_periods(self, notice: Notice, suits: Period, import: &Import) -> Notice {
        let usual = PERIODS.into_iter().filter_map(|text| text.parse::<Period>().ok());
        let longer = usual.filter(|usual| suits.has_unit() && usual.nanoseconds() > suits.nanoseconds());
        [suits].into_iter().chain(longer).fold(notice, |notice, period| {
            self.offer(notice, &format!("Rounds of {period}"), import, |it| it.options.period = Some(period))
        })
    }

    /// Adds a button that opens the same files again, with `change` made.
    fn offer(self, notice: Notice, label: &str, import: &Import, change: impl FnOnce(&mut Import)) -> Notice {
        let mut changed = import.clone();
        change(&mut changed);
        notice.offering(label, move || self.submit(changed.clone()))
    }
}

fn refusal(file: &str, cause: &str) -> Notice {
    Notice::alert(format!("{file} cannot be opened:"), format!("{cause}. Your work is untouched."))
}
