//! The start of a Cortex-M program with no operating system and no allocator. It runs the generated
//! root's `search` on its `TEXT`, and prints the bytes of flash, the bytes of stack and the answer.

use core::arch::asm;
use core::hint::black_box;

unsafe extern "C" {
    static flash_end: u8;
    static mut stack_limit: u32;
}

/// The requests that the debugger serves, by Arm's semihosting.
const WRITE_CHARACTER: usize = 0x03;
const EXIT: usize = 0x18;
const FINISHED: usize = 0x20026;
const FAILED: usize = 0x20023;

const PAINT: u32 = 0xA5C3_5A3C;

fn request(operation: usize, argument: usize) {
    // SAFETY: the debugger reads at most the byte that `argument` points at.
    unsafe { asm!("bkpt 0xAB", inout("r0") operation => _, in("r1") argument) }
}

/// Prints eight hexadecimal digits and a space. `core::fmt` would hide the formatting code that a
/// pattern's panics bring in.
fn print(number: usize) {
    let digit = |place: usize| b"0123456789abcdef"[number >> (4 * place) & 15];
    for character in (0..8).rev().map(digit).chain([b' ']) {
        request(WRITE_CHARACTER, (&raw const character).expose_provenance());
    }
}

fn exit(reason: usize) -> ! {
    loop {
        request(EXIT, reason);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(FAILED)
}

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let search: fn(&str) -> Option<usize> = black_box(crate::search);
    let (mut word, top): (*mut u32, *mut u32);
    // SAFETY: nothing uses the memory from the stack's limit up to its pointer, outside `search`.
    let answer = unsafe {
        asm!("mov {}, sp", out(reg) top);
        word = top;
        while word > &raw mut stack_limit {
            word = word.wrapping_sub(1);
            word.write_volatile(PAINT);
        }
        let answer = search(black_box(crate::TEXT));
        while word < top && word.read_volatile() == PAINT {
            word = word.wrapping_add(1);
        }
        answer
    };
    let Some(answer) = answer else { exit(FAILED) };
    for number in [
        (&raw const flash_end).addr(),
        top.addr() - word.addr(),
        answer,
    ] {
        print(number);
    }
    exit(FINISHED)
}
