//! Types that spread a large pattern's code over several of rustc's codegen units.
//!
//! rustc gives each module a unit, which LLVM optimises on a thread of its own. It takes no notice of a
//! module inside a function, where a macro expands, but it puts a trait's method with the type that it
//! is implemented for. So generated code implements its own traits for these.

macro_rules! units {
    ($($module:ident::$unit:ident)*) => {
        $(
            mod $module {
                pub struct $unit;
            }
            pub use $module::$unit;
        )*

        /// Their names.
        pub const UNITS: &[&str] = &[$(stringify!($unit)),*];
    };
}

units!(first::Unit0 second::Unit1 third::Unit2 fourth::Unit3);
