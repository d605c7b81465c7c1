//! Words in several scripts: some common real ones, and made-up ones for the long tail.

use std::ops::RangeInclusive;

use super::dice::Dice;

/// The number of distinct words in a text.
const VOCABULARY: usize = 4000;

/// Lists are separated by spaces.
pub struct Language {
    /// The commonest first.
    common: &'static str,
    onsets: &'static str,
    rhymes: &'static str,
    /// What stands between two words.
    pub space: &'static str,
    /// What ends a clause.
    pub stops: &'static str,
    /// Classes that a pattern would use for its letters.
    pub letters: &'static str,
    /// The same for a capital, each as `upper/lower`.
    pub cases: &'static str,
}

pub const ENGLISH: Language = Language {
    common: "the of and to a in is that it for you was with on as have but be they not this at from \
             by or one had all were when we there can an your which their said if do will each about \
             how up out them then she many some so these would other into has more her two like him \
             see time could no make than first been its who now people my made over did down only \
             way find use may water long little very after words called just where most know",
    onsets: "t t s s r n l d c m p b f g h w v st tr ch sh pr th k j qu",
    rhymes: "e e a i o u er en in on an es ed al ing or ar ou ea it y ex",
    space: " ",
    stops: ". . , , , ? ! ; :",
    letters: r"\w \w \w [a-z] [a-z] [A-Za-z] [a-zA-Z0-9] [[:alpha:]] [\w'-] [aeiou] [A-Z]",
    cases: "[A-Z]/[a-z] [A-Z]/\\w [[:upper:]]/[[:lower:]]",
};

pub const FRENCH: Language = Language {
    common: "de la le et les à des en un du une que est pour qui dans a par plus pas au sur ne se \
             ce il sont été avec même être où très après déjà année français première société là",
    onsets: "t s r n l d c m p b f g v ch tr pr qu j ç",
    rhymes: "e e é é è a i o ou on en an ai er eu ée oi ê ô û es",
    space: " ",
    stops: ". . , , , ? ! ; …",
    letters: r"\w \w \p{L} \p{Ll} \p{Latin} [a-zà-ÿ] [A-Za-zÀ-ÿ] [\p{L}\p{M}'-] [éèê]",
    cases: r"\p{Lu}/\p{Ll} [A-ZÀ-Ý]/[a-zà-ÿ] \p{Lu}/\w",
};

pub const RUSSIAN: Language = Language {
    common: "и в не на я что он с как это а то все она так его но да ты к у же вы за бы по только \
             мне было вот от меня ещё нет о из ему теперь когда даже если уже или быть время \
             человек может сказал очень хорошо работа здесь почему сейчас",
    onsets: "н т с р в л к м д п з б г ч ст пр ж х ш щ ц",
    rhymes: "о о е а а и у ы я ов ен ой ет ал ом ий ть ю ё",
    space: " ",
    stops: ". . , , , ? ! :",
    letters: r"\w \w \p{L} \p{Cyrillic} [а-яё] [а-я] [А-Яа-яЁё] \p{Ll} [аеиоуыэюя] [\w-]",
    cases: r"\p{Lu}/\p{Ll} [А-ЯЁ]/[а-яё] \p{Lu}/\w",
};

pub const GREEK: Language = Language {
    common: "και το να η της του με την ο που σε από για τα είναι των δεν στο θα οι στην τον τους \
             ότι μια αλλά ένα αυτό έχει ήταν πολύ όταν μετά χρόνια κόσμος σήμερα άνθρωπος",
    onsets: "τ ν σ ρ π κ μ λ γ δ χ θ φ β στ πρ ξ ζ ψ",
    rhymes: "α α ο ι ε η ά ό ί έ ου ω υ αι ει αν ή ών",
    space: " ",
    stops: ". . , , , ; ! ·",
    letters: r"\w \w \p{L} \p{Greek} [α-ω] [α-ωά-ώ] [Α-Ωα-ω] \p{Ll} [\p{L}\p{N}]",
    cases: r"\p{Lu}/\p{Ll} [Α-Ω]/[α-ωά-ώ]",
};

pub const CHINESE: Language = Language {
    common: "的 我 是 了 你 不 在 他 我们 有 这 一个 好 就 什么 吗 说 人 要 都 也 知道 没有 那 会 \
             她 很 可以 去 现在 他们 但是 因为 时间 工作 问题 中国 已经 朋友 今天 觉得 事情",
    onsets: "大 中 上 国 生 地 出 年 自 家 发 成 方 多 经 法 学 同 行 面 起 分 主 天 小 心 本 前 开 高 \
             电 水 车 东 风 金 长 新 明 海 飞 黄 银 语 城 医 音 龙",
    rhymes: "子 道 业 力 理 实 机 民 产 者 情 意 动 部 度 体 物 文 品 务 场 化 量 门 间 路 色 报 利 \
             书 院 题 馆 影 队 站 华 网 店 商",
    space: "",
    stops: "。 。 ， ， ， ？ ！ 、",
    letters: r"\p{Han} \p{Han} \w \p{L} [\u4e00-\u9fff] [\u4e00-\u9fa5] [^，。\s] [\p{Han}\d]",
    cases: r"[大中小]/\p{Han} [我你他她]/\w",
};

impl Language {
    pub fn made_up_word(&self, syllables: RangeInclusive<usize>, dice: &mut Dice) -> String {
        let syllable = |dice: &mut Dice| [dice.word(self.onsets), dice.word(self.rhymes)].concat();
        dice.join(syllables, "", syllable)
    }

    /// The words, commonest first.
    pub fn vocabulary(&self) -> Vec<String> {
        let dice = &mut Dice::new(&[]);
        let syllables = if self.space.is_empty() { 1..=2 } else { 1..=4 };
        let made_up = std::iter::repeat_with(|| self.made_up_word(syllables.clone(), dice));
        let common = self.common.split(' ').map(str::to_owned);
        common.chain(made_up).take(VOCABULARY).collect()
    }
}

pub fn capitalise(word: &str) -> String {
    let mut letters = word.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}
