//! Work on several threads whose results arrive in order.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Barrier, Condvar, Mutex, MutexGuard, PoisonError};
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
    let board = Board::new(threads * JOBS_PER_THREAD)?;
    let serve = || {
        while let Some((number, mut job)) = board.take_job() {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&mut job)));
            board.put_reply(number, (job, outcome));
        }
    };
    thread::scope(|scope| {
        let mut crew = Crew { board: &board, workers: memory::with_capacity(threads)? };
        crew.workers.extend((0..threads).map_while(|_| spawn(scope, serve)));
        let workers = crew.workers.len();
        if workers == 0 {
            return on_this_thread(&mut fill, &work, &mut drain);
        }
        let (mut filled, mut drained, mut spare, mut more) = (0, 0, None, Ok(true));
        loop {
            while matches!(more, Ok(true)) && filled - drained < workers * JOBS_PER_THREAD {
                let mut job = spare.take().unwrap_or_default();
                more = fill(&mut job);
                if matches!(more, Ok(true)) {
                    board.put_job(filled, job);
                    filled += 1;
                }
            }
            if drained == filled {
                return more.map(|_| ControlFlow::Continue(()));
            }
            let (mut job, outcome) = board.take_reply(drained);
            outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
            if drain(&mut job)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            (spare, drained) = (Some(job), drained + 1);
        }
    })
}

type Reply<Job> = (Job, thread::Result<Result<()>>);

/// Where numbered jobs go out and come back. Channels would allocate on the way, and abort if
/// a job had just taken the last of the memory.
struct Board<Job> {
    posts: Mutex<Posts<Job>>,
    has_job: Condvar,
    has_reply: Condvar,
}

struct Posts<Job> {
    jobs: VecDeque<(usize, Job)>,
    /// A ring, by number.
    replies: Vec<Option<Reply<Job>>>,
    is_open: bool,
}

impl<Job> Board<Job> {
    /// For up to `count` jobs at a time.
    fn new(count: usize) -> Result<Self> {
        let jobs = memory::with_capacity(count)?.into();
        let replies = memory::collected((0..count).map(|_| None))?;
        let posts = Mutex::new(Posts { jobs, replies, is_open: true });
        Ok(Self { posts, has_job: Condvar::new(), has_reply: Condvar::new() })
    }

    fn posts(&self) -> MutexGuard<'_, Posts<Job>> {
        self.posts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn put_job(&self, number: usize, job: Job) {
        self.posts().jobs.push_back((number, job));
        self.has_job.notify_one();
    }

    /// Waits for a job, or for the board to close.
    fn take_job(&self) -> Option<(usize, Job)> {
        let posts = self.has_job.wait_while(self.posts(), |it| it.is_open && it.jobs.is_empty());
        posts.ok().filter(|posts| posts.is_open)?.jobs.pop_front()
    }

    fn put_reply(&self, number: usize, reply: Reply<Job>) {
        *self.posts().reply(number) = Some(reply);
        self.has_reply.notify_one();
    }

    fn take_reply(&self, number: usize) -> Reply<Job> {
        let posts = self.has_reply.wait_while(self.posts(), |it| it.reply(number).is_none());
        posts.ok().and_then(|mut it| it.reply(number).take()).expect("workers reply to every job")
    }
}

impl<Job> Posts<Job> {
    fn reply(&mut self, number: usize) -> &mut Option<Reply<Job>> {
        let place = number % self.replies.len();
        &mut self.replies[place]
    }
}

/// Sends the workers home, on every way out.
struct Crew<'scope, Job> {
    board: &'scope Board<Job>,
    workers: Vec<thread::ScopedJoinHandle<'scope, ()>>,
}

impl<Job> Drop for Crew<'_, Job> {
    fn drop(&mut self) {
        self.board.posts().is_open = false;
        self.board.has_job.notify_all();
        // A scope waits only for the work. Unjoined, a thread could outlive the call, and so
        // the library, if the caller then unloads it.
        self.workers.drain(..).for_each(|worker| drop(worker.join()));
    }
}

/// Starts a thread, if one can be had.
pub(crate) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope thread::Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Option<thread::ScopedJoinHandle<'scope, T>> {
    // A thread that gets its stack, but no memory to set itself up, aborts. So it must find
    // room, and this one takes none until it has.
    const ROOM_BYTES: usize = 4 << 20;
    memory::can_map(ROOM_BYTES).then_some(())?;
    let started = Arc::new(Barrier::new(2));
    let shared = Arc::clone(&started);
    let run = move || {
        shared.wait();
        work()
    };
    thread::Builder::new().spawn_scoped(scope, run).ok().inspect(|_| _ = started.wait())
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
