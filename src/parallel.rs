//! Work on several threads whose results arrive in order.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, mpsc};
use std::{collections::VecDeque, ops::ControlFlow, thread};

use crate::{Result, memory};

/// Enough for a worker to find a job waiting while an earlier, slower one is still out.
const JOBS_PER_THREAD: usize = 3;

/// Passes reusable jobs through three stages, until `fill` returns false or `drain` breaks.
///
/// `fill` and `drain` run on the calling thread, in order, and `work` on any of `threads`
/// others. What `drain` sees, and which error wins, does not depend on `threads`.
pub(crate) fn in_order<Job: Default + Send>(
    threads: usize,
    mut fill: impl FnMut(&mut Job) -> Result<bool>,
    work: impl Fn(&mut Job) -> Result<()> + Sync,
    mut drain: impl FnMut(&mut Job) -> Result<ControlFlow<()>>,
) -> Result<ControlFlow<()>> {
    if threads <= 1 {
        return on_this_thread(fill, work, drain);
    }
    type Reply<Job> = (Job, thread::Result<Result<()>>);
    let (submit, queue) = mpsc::channel::<(Job, mpsc::SyncSender<Reply<Job>>)>();
    let queue = Mutex::new(queue);
    let next_job = || queue.lock().ok()?.recv().ok();
    let serve = || {
        while let Some((mut job, reply)) = next_job() {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&mut job)));
            // Nobody waits for the reply once the caller has stopped.
            let _ = reply.send((job, outcome));
        }
    };
    thread::scope(|scope| {
        // Owned here, so that every way out hangs up on the workers.
        let submit = submit;
        let workers = (0..threads).map_while(|_| spawn(scope, serve)).count();
        if workers == 0 {
            return on_this_thread(&mut fill, &work, &mut drain);
        }
        let mut replies = VecDeque::new();
        let mut spare = None;
        let mut more = Ok(true);
        loop {
            while matches!(more, Ok(true)) && replies.len() < workers * JOBS_PER_THREAD {
                let mut job = spare.take().unwrap_or_default();
                more = fill(&mut job);
                if matches!(more, Ok(true)) {
                    let (reply, receiver) = mpsc::sync_channel(1);
                    submit.send((job, reply)).expect("the queue outlives this scope");
                    replies.push_back(receiver);
                }
            }
            let Some(receiver) = replies.pop_front() else {
                return more.map(|_| ControlFlow::Continue(()));
            };
            let (mut job, outcome) = receiver.recv().expect("workers reply to every job");
            outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
            if drain(&mut job)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            spare = Some(job);
        }
    })
}

/// Starts a thread, if one can be had.
pub(crate) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope thread::Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Option<thread::ScopedJoinHandle<'scope, T>> {
    // A thread that gets its stack, but no memory to set itself up, aborts.
    const ROOM_BYTES: usize = 4 << 20;
    memory::headroom(ROOM_BYTES).ok()?;
    thread::Builder::new().spawn_scoped(scope, work).ok()
}

fn on_this_thread<Job: Default>(
    mut fill: impl FnMut(&mut Job) -> Result<bool>,
    work: impl Fn(&mut Job) -> Result<()>,
    mut drain: impl FnMut(&mut Job) -> Result<ControlFlow<()>>,
) -> Result<ControlFlow<()>> {
    let mut job = Job::default();
    while fill(&mut job)? {
        work(&mut job)?;
        if drain(&mut job)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn results_before_a_failure_arrive_in_order_on_any_number_of_threads() {
        for threads in [1, 2, 5] {
            let (mut next, mut seen) = (0, Vec::new());
            let outcome = in_order(
                threads,
                |job: &mut u32| {
                    (*job, next) = (next, next + 1);
                    if *job < 100 { Ok(true) } else { Err(Error::EmptySet) }
                },
                |job| {
                    *job *= 2;
                    Ok(())
                },
                |job| {
                    seen.push(*job);
                    Ok(ControlFlow::Continue(()))
                },
            );
            assert!(matches!(outcome, Err(Error::EmptySet)));
            assert_eq!(seen, (0..200).step_by(2).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_break_ends_an_endless_source() {
        let stop = |_: &mut u8| Ok(ControlFlow::Break(()));
        assert!(in_order(3, |_| Ok(true), |_| Ok(()), stop).unwrap().is_break());
    }
}
