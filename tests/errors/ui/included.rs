// The warnings become errors, so that the test can see them.
#![deny(warnings)]

#[macro_use]
#[path = "elsewhere/wrapper.rs"]
mod wrapper;

own_fragment!(WORD);

fn main() {
    own_file!().is_match(WORD!());
    callers_file!("elsewhere/word.re").is_match("a");
    wrapper::called_here();
}
