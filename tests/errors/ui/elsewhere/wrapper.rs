macro_rules! own_file {
    () => {
        regex_aot::regex!(include_str!("word.re"))
    };
}

macro_rules! own_fragment {
    ($name:ident) => {
        regex_aot::pattern!($name = include_str!("word.re"));
    };
}

// The path is in the file of the call, so both readings agree.
macro_rules! callers_file {
    ($path:literal) => {
        regex_aot::regex!(include_str!($path))
    };
}

pub fn called_here() -> bool {
    own_file!().is_match("a")
}
