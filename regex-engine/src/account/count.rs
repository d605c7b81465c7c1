//! Counts all the work of a thread's searches, charged or not, so that a test can assert linear time
//! without a clock. Without the feature `count-work` it does nothing.

#[cfg(feature = "count-work")]
std::thread_local! {
    /// The bytes read and the steps taken so far.
    pub static WORK: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}

#[inline(always)]
pub fn count_work(_work: usize) {
    #[cfg(feature = "count-work")]
    WORK.set(WORK.get() + _work as u64);
}
