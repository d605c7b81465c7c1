//! What the caller's build offers, and the switches that let tests force each path.

use std::str::FromStr;

#[derive(Clone, Debug)]
pub struct Options {
    /// The program has a heap.
    pub alloc: bool,
    /// The lazy DFA's states last from one search to the next.
    pub cache_lasts: bool,
    /// Plan a search for matching lines in a buffer, too.
    pub lines: bool,
    /// Plan an outline too, for input in pieces and for the members of a set. It needs the heap.
    pub outlines: bool,
    /// The program will be interpreted, which makes its steps several times dearer than its tables.
    pub interpreted: bool,
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            alloc: true,
            cache_lasts: false,
            lines: false,
            outlines: false,
            interpreted: false,
            tuning: Tuning::default(),
        }
    }
}

impl Options {
    /// Plans by these options. What fails as tables is planned again as code, so no error is that form's own.
    pub(crate) fn in_any_form<T, E>(
        &self,
        plan: impl Fn(&Options) -> Result<T, E>,
    ) -> Result<T, E> {
        let tuning = self.tuning.in_form(Form::Code);
        match plan(self) {
            Err(_) if self.tuning.form == Form::Tables => plan(&Options { tuning, ..*self }),
            outcome => outcome,
        }
    }
}

/// Declares an enum, and the word that stands for each variant in a [`Tuning`].
macro_rules! with_words {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            pub const WORDS: &[(&str, $name)] = &[$(($word, $name::$variant)),*];
        }
    };
}

with_words! {
    /// What a regular search is made of. An irregular one is always code.
    #[derive(Default)]
    Form {
        /// Generated code and whole DFAs, for the fastest search.
        #[default]
        Code = "code",
        /// One byte string, for the fastest build and the smallest program.
        Tables = "tables",
    }
}

with_words! {
    Engine {
        Direct = "direct",
        AttemptDfa = "attempt-dfa",
        Dfa = "dfa",
        Lazy = "lazy",
        Backtrack = "backtrack",
        /// Members that are found by their literals, however few they are.
        Filtered = "filtered",
    }
}

with_words! {
    /// Something that only saves time. Its word turns it off.
    Optimisation {
        /// Simplifying the tree.
        Rewrite = "no-rewrite",
        /// A search of its own for `is_match`.
        OwnIsMatch = "no-own-is-match",
        Prefilter = "no-prefilter",
        InnerLiteral = "no-inner-literal",
        /// Required factors besides the one that finds the starts.
Factors = "no-factors",
        Teddy = "no-teddy",
        /// Walking back from the end of the text.
        EndAnchor = "no-end-anchor",
        /// Dropping the choices where no other way could match, or where the next byte decides.
        Pruning = "no-pruning",
        /// Resuming after a leading run.
        RunSkip = "no-run-skip",
        /// Leaving out the part of an assertion that its neighbours settle.
        WeakLooks = "no-weak-looks",
        /// Comparing several bytes at once.
        Literals = "no-literals",
        /// Writing out short loops.
        Unroll = "no-unroll",
        /// Never undoing the groups that every match sets.
        FixedGroups = "no-fixed-groups",
        /// Stopping as soon as a match is certain.
        EarlyStop = "no-early-stop",
        /// Finding the groups of a fallback's match by an attempt.
        Reattempt = "no-reattempt",
        /// Finding the members of a set or of a wide alternation by their literals.
        Filter = "no-filter",
        /// Looking up an alternation of words in a trie.
        Trie = "no-trie",
        /// More probes where false starts are dense.
        Thorough = "no-thorough",
        /// A DFA from the end of the text.
        FromEnd = "no-from-end",
        /// Remembering where the rest has failed after a run.
        RunMemo = "no-run-memo",
        /// DFAs of more than a few dozen states.
        LargeDfas = "no-large-dfas",
        /// Whole DFAs for a fallback, which leaves the lazy one.
WholeDfas = "no-whole-dfas",
        /// Writing out the small branches of an irregular pattern, in place of a guard for each.
        SmallBranches = "no-small-branches",
        /// One automaton for the few patterns of a set, in a short text.
        ShortText = "no-short-text",
        /// A DFA for a look-around, which remembers its outcomes.
        AroundDfa = "no-around-dfa",
        /// Testing the last bytes of the text first.
        Ending = "no-ending",
        /// Looking for a character that comes twice.
        Doubled = "no-doubled",
        /// Loops without a trail: iterations of one length, and copies of a group. It spares some a heap.
        Stride = "no-stride",
        /// A prefilter for the positions at which a long run tries the rest.
        RetryPrefilter = "no-retry-prefilter",
        /// Letting attempts work for a while before the fallback, and that before its memo.
        Credit = "starved",
    }
}

/// Words that turn several optimisations off.
const FAMILIES: [(&str, &[Optimisation]); 3] = {
    use Optimisation::*;
    [
        ("no-scan", &[Prefilter, EndAnchor]),
        ("no-pivot", &[InnerLiteral, EndAnchor]),
        ("no-shortcuts", &[Pruning, RunSkip, WeakLooks]),
    ]
};

/// Overrides of the planner's choices. No tuning changes an answer, except that the backtracker
/// has its own rule for loops that match nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    pub form: Form,
    /// Used wherever it can take the pattern.
    pub engine: Option<Engine>,
    /// A bit for each optimisation that is off.
    off: u64,
}

impl Tuning {
    pub fn uses(self, optimisation: Optimisation) -> bool {
        self.off >> optimisation as u8 & 1 == 0
    }

    pub fn without(self, optimisation: Optimisation) -> Tuning {
        Tuning {
            off: self.off | 1 << optimisation as u8,
            ..self
        }
    }

    pub fn in_form(self, form: Form) -> Tuning {
        Tuning { form, ..self }
    }

    /// Whether `engine` is not ruled out by forcing another.
    pub fn allows(self, engine: Engine) -> bool {
        self.engine.is_none_or(|forced| forced == engine)
    }
}

impl FromStr for Tuning {
    type Err = String;

    fn from_str(words: &str) -> Result<Tuning, String> {
        fn find<T: Copy>(known: &[(&str, T)], word: &str) -> Option<T> {
            known
                .iter()
                .find(|entry| entry.0 == word)
                .map(|entry| entry.1)
        }
        words
            .split_whitespace()
            .try_fold(Tuning::default(), |tuning, word| {
                let forced = find(Engine::WORDS, word).map(|engine| Tuning {
                    engine: Some(engine),
                    ..tuning
                });
                let formed = find(Form::WORDS, word).map(|form| tuning.in_form(form));
                let family = find(&FAMILIES, word)
                    .map(|family| family.iter().copied().fold(tuning, Tuning::without));
                let single = find(Optimisation::WORDS, word).map(|off| tuning.without(off));
                forced
                    .or(formed)
                    .or(family)
                    .or(single)
                    .ok_or_else(|| format!("`{word}` names no engine or optimisation"))
            })
    }
}
