//! The error of a conversion, kept where its type and the build allow.
//!
//! Generated code calls `Failed(error).into_cause()`. Method lookup takes [`KeepCause`] if the
//! error qualifies, and otherwise [`DropCause`], which needs one more `&`.

pub use shared::Cause;

pub struct Failed<E>(pub E);

pub trait KeepCause {
    fn into_cause(self) -> Cause;
}

pub trait DropCause: Sized {
    #[inline]
    fn into_cause(self) -> Cause {
        Cause::NONE
    }
}

impl<E> DropCause for &Failed<E> {}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod shared {
    use alloc::boxed::Box;
    use alloc::sync::Arc;
    use core::error::Error;
    use core::panic::{RefUnwindSafe, UnwindSafe};

    /// Shared, so that a `FromMatchError` can be cloned.
    #[derive(Clone)]
    pub struct Cause(Option<Arc<dyn Error + Send + Sync>>);

    // Nothing here writes to the error, so a panic cannot leave it half changed.
    impl UnwindSafe for Cause {}
    impl RefUnwindSafe for Cause {}

    impl Cause {
        pub const NONE: Cause = Cause(None);

        pub(crate) fn get(&self) -> Option<&(dyn Error + 'static)> {
            Some(self.0.as_deref()?)
        }
    }

    impl<E: Into<Box<dyn Error + Send + Sync>>> super::KeepCause for super::Failed<E> {
        #[cold]
        fn into_cause(self) -> Cause {
            Cause(Some(self.0.into().into()))
        }
    }
}

#[cfg(not(all(feature = "alloc", target_has_atomic = "ptr")))]
mod shared {
    /// This build has nowhere to keep an error.
    #[derive(Clone)]
    pub struct Cause;

    impl Cause {
        pub const NONE: Cause = Cause;

        pub(crate) fn get(&self) -> Option<&(dyn core::error::Error + 'static)> {
            None
        }
    }
}
