//! The threads that help the reasoner. They start late, so a quick run does without them.

use std::sync::Mutex;

const STACK: usize = 32 << 20;

static WAITING: Mutex<Vec<rayon::ThreadBuilder>> = Mutex::new(Vec::new());

/// Makes this thread the first of a pool of so many. It does whatever work no other takes, so it
/// never waits for the rest to [`start`].
pub fn enlist(threads: usize) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    let pool = pool.spawn_handler(|helper| {
        _ = WAITING.lock().map(|mut waiting| waiting.push(helper));
        Ok(())
    });
    std::mem::forget(pool.build());
}

/// A thread that the system refuses is done without.
pub fn start() {
    for helper in WAITING.lock().map(|mut all| std::mem::take(&mut *all)).unwrap_or_default() {
        _ = std::thread::Builder::new().stack_size(STACK).spawn(|| helper.run());
    }
}
