//! A program with neither `std` nor an allocator. It would not link if regex-aot needed either.

#![no_std]
#![no_main]

use regex_aot::{FromMatch, regex, regex_set, stream};

#[derive(FromMatch)]
#[regex(skip = " ")]
enum Token {
    #[regex(r"(\d+)")]
    Number(u8),
}

#[cfg(not(target_os = "none"))]
#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[cfg(target_os = "none")]
fn abort() -> ! {
    loop {}
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

// The prebuilt `core` refers to unwinding, which never happens with `panic = "abort"`.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}

#[unsafe(no_mangle)]
extern "C" fn main() -> core::ffi::c_int {
    let reading = regex!(r"\b(?<sensor>\w+)=(\d+)")
        .captures("t0 höhe=42")
        .unwrap();
    assert_eq!((&reading["sensor"], &reading[2]), ("höhe", "42"));
    let bits = regex!("([01]*)1[01]{22}")
        .captures("0110000000000000000000000")
        .unwrap();
    assert_eq!(&bits[1], "01");
    assert_eq!(regex!(r"\s+").split("a b  c").count(), 3);
    assert!(regex_set!(["a", r"\d"]).matches("7").matched(1));
    assert_eq!(stream!("^$").finish(), Some(0));
    let mut tokens = Token::lex(" 7 300");
    assert!(matches!(tokens.next(), Some(Ok(Token::Number(7)))));
    assert!(matches!(tokens.next(), Some(Err(error)) if error.text() == Some("300")));
    0
}
