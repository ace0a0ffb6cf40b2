//! The progress bar, drawn on standard error when that is a terminal.

use std::io::{IsTerminal, stderr};
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use edsm::formats::Progress;
use indicatif::{ProgressBar, ProgressStyle};

/// Work that is over before this shows no bar at all.
const TICK: Duration = Duration::from_millis(200);

/// Shows how much of the input has been read, until it is dropped.
pub struct Bar {
    counters: Arc<Progress>,
    drawing: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    pub fn start(wanted: bool) -> Self {
        let counters = Arc::new(Progress::default());
        let (stop, stopped) = mpsc::channel();
        let shared = Arc::clone(&counters);
        let thread = (wanted && stderr().is_terminal())
            .then(|| thread::Builder::new().spawn(move || draw(&shared, &stopped)).ok());
        Self { counters, drawing: thread.flatten().map(|thread| (stop, thread)) }
    }

    pub fn counters(&self) -> Arc<Progress> {
        Arc::clone(&self.counters)
    }

    /// Clears the bar.
    pub fn stop(&mut self) {
        if let Some((stop, thread)) = self.drawing.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.stop();
    }
}

fn draw(counters: &Progress, stopped: &mpsc::Receiver<()>) {
    let bar = ProgressBar::no_length();
    while stopped.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
        let (read, total) = (counters.read(), counters.total());
        // A pipe has no size.
        let template = match read > total {
            true => "{spinner} {bytes} read, {elapsed}",
            false => "{wide_bar} {bytes} of {total_bytes} read, {elapsed}",
        };
        bar.set_style(ProgressStyle::with_template(template).expect("the templates are sound"));
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(read);
        });
    }
    bar.finish_and_clear();
}
