//! Timing.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// One run of something, which gives its seconds.
pub type Trial<'a> = Box<dyn FnMut() -> Result<f64> + 'a>;

/// The median of each trial. They take turns, so that a busy moment does not favour one of them.
pub fn medians<const N: usize>(rounds: usize, mut trials: [Trial<'_>; N]) -> Result<[f64; N]> {
    let mut seconds = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (trial, seconds) in trials.iter_mut().zip(&mut seconds) {
            seconds.push(trial()?);
        }
    }
    Ok(seconds.map(|mut seconds| {
        seconds.sort_by(f64::total_cmp);
        seconds[seconds.len() / 2]
    }))
}

/// Dropping the result is not counted.
pub fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = Instant::now();
    let result = black_box(work()?);
    let seconds = start.elapsed().as_secs_f64();
    release(result);
    Ok(seconds)
}

/// The same in this thread's processor time, the kernel's share included, which other load on the
/// machine changes less. Where Linux does not report it, the clock serves.
pub fn processor_time<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let nanoseconds = || -> Option<f64> {
        // The figure is brought up to date when the thread gives way.
        std::thread::yield_now();
        std::fs::read_to_string("/proc/thread-self/schedstat").ok()?.split(' ').next()?.parse().ok()
    };
    let Some(start) = nanoseconds() else { return time(work) };
    let result = black_box(work()?);
    let end = nanoseconds().context("cannot read the processor time")?;
    release(result);
    Ok((end - start) / 1e9)
}

/// glibc puts off part of the work of freeing until a larger block is asked for, which would charge
/// it to the next trial.
fn release<T>(result: T) {
    drop(result);
    drop(black_box(Vec::<u8>::with_capacity(4096)));
}

/// The whole process, which must succeed.
pub fn process(mut command: Command) -> Trial<'static> {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    Box::new(move || {
        time(|| {
            let status = command
                .status()
                .with_context(|| format!("cannot run {:?}", command.get_program()))?;
            ensure!(status.success(), "{:?} failed", command.get_program());
            Ok(())
        })
    })
}

/// Runs this program again, for a figure that needs a new process.
pub fn in_new_process(arguments: &[&std::ffi::OsStr]) -> Result<f64> {
    let output =
        Command::new(std::env::current_exe()?).args(arguments).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{arguments:?} failed");
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}
