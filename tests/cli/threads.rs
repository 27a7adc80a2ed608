//! Words that are long enough for the real command to split among threads.

use crate::harness::Folder;

/// Twice the length at which a stream is split (`THREADED_LENGTH` in `rewrite/stream.rs`).
const LONG_STREAM: usize = 2_000_000;
/// A held word is split when it has more than 8 chunks of up to 8,192 modules (`CHUNKS_PER_TASK` in
/// `rewrite/held.rs`). These words at most double in a step, so the last two steps are split.
const LONG_HELD_WORD: usize = 4 * 8 * 8192;

/// `letters` are symbols of the word, which must have at least `least` of them.
#[track_caller]
fn assert_same_on_any_threads(script: &str, letters: &[u8], least: usize) {
    let folder = Folder::with_script(script);
    let word = |threads| folder.ok(&["expand", "a.lsys", "--threads", threads]).bytes;
    let unsplit = word("1");
    let length = unsplit.iter().filter(|byte| letters.contains(byte)).count();
    assert!(length >= least, "{length} modules are too few to be split");
    for threads in ["2", "3", "16"] {
        assert!(word(threads) == unsplit, "the word differs on {threads} threads");
    }
}

#[test]
fn a_stream_is_the_same_on_any_number_of_threads() {
    // With no parameters, the last two steps are taken at once.
    assert_same_on_any_threads(
        "axiom A; A -> AB : 2; A -> BxA : 1; B -> AA : 1; B -> yBA : 1; n = 21",
        b"ABxy",
        LONG_STREAM,
    );
    assert_same_on_any_threads("axiom A(1); A(s) -> A(floor(9*random()))xyA(s + 1); n = 20", b"Axy", LONG_STREAM);
}

#[test]
fn a_held_word_is_the_same_on_any_number_of_threads() {
    // The first is rewritten by a table of neighbours, and the second rule by rule.
    assert_same_on_any_threads(
        "axiom ab; a < a > b -> b; a -> ab; b > b -> ba; b -> aa; n = 22",
        b"ab",
        LONG_HELD_WORD,
    );
    let script = "axiom A(1)A(2); A(s) < A(t) -> A((s + t)%7)[A(s)] : 1; A(s) < A(t) -> A(t)A(1) : 2; n = 19";
    assert_same_on_any_threads(script, b"A", LONG_HELD_WORD);
}
