//! A trie whose nodes keep their children in a list: words go in, and prefixes are counted.

use super::{Side, Suite, first, random};
use wlt::List;

mod wl {
    wlt::wl! {
        #![implicit]

        /// `words` counts those that pass through this node or end at it.
        struct Trie { words: int, children: list<(char, Trie)> }

        fn empty() -> Trie {
            Trie { words: 0, children: [] }
        }

        fn insert(trie: Trie, word: hi list<char>) -> Trie {
            let Trie { words, children } = trie;
            match word {
                [] => Trie { words: words + 1, children },
                [letter, ..rest] => Trie { words: words + 1, children: insert_under(children, letter, rest) },
            }
        }

        fn insert_under(children: list<(char, Trie)>, letter: char, rest: hi list<char>) -> list<(char, Trie)> {
            match children {
                [] => [(letter, insert(empty(), rest))],
                [(label, child), ..others] => {
                    if label == letter {
                        [(label, insert(child, rest)), ..others]
                    } else {
                        [(label, child), ..insert_under(others, letter, rest)]
                    }
                }
            }
        }

        fn count(trie: hi Trie, prefix: hi list<char>) -> int {
            match prefix {
                [] => trie.words,
                [letter, ..rest] => count_under(trie.children, letter, rest),
            }
        }

        fn count_under(children: hi list<(char, Trie)>, letter: char, rest: hi list<char>) -> int {
            match children {
                [] => 0,
                [(label, child), ..others] => {
                    if label == letter { count(child, rest) } else { count_under(others, letter, rest) }
                }
            }
        }

        /// The number of pairs of words in which the second starts with the first.
        pub fn completions(words: hi array<list<char>>) -> int {
            let mut trie = empty();
            for word in words { trie = insert(trie, word); }
            let mut total = 0;
            for word in words { total += count(trie, word); }
            total
        }
    }
}

#[derive(Default)]
struct Trie {
    words: i64,
    children: Vec<(char, Trie)>,
}

impl Trie {
    fn insert(&mut self, word: &[char]) {
        self.words += 1;
        let [letter, rest @ ..] = word else { return };
        match self.children.iter_mut().find(|(label, _)| label == letter) {
            Some((_, child)) => child.insert(rest),
            None => {
                let mut child = Trie::default();
                child.insert(rest);
                self.children.push((*letter, child));
            }
        }
    }

    fn count(&self, prefix: &[char]) -> i64 {
        let [letter, rest @ ..] = prefix else { return self.words };
        self.children.iter().find(|(label, _)| label == letter).map_or(0, |(_, child)| child.count(rest))
    }
}

fn completions(words: &[Vec<char>]) -> i64 {
    let mut trie = Trie::default();
    for word in words {
        trie.insert(word);
    }
    words.iter().map(|word| trie.count(word)).sum()
}

fn words() -> Vec<Vec<char>> {
    let letters: Vec<char> = random(3_000 * 8, 10).iter().map(|&n| char::from(b'a' + n as u8)).collect();
    letters.chunks(8).enumerate().map(|(i, word)| word[..2 + i % 7].to_vec()).collect()
}

pub fn run(suite: &mut impl Suite) {
    let lists = || words().into_iter().map(List::from).collect::<Vec<_>>();
    suite.compare(
        "trie",
        Side { input: &lists, run: |words| (wl::completions(&words), words), numbers: first },
        Side { input: &words, run: |words| (completions(&words), words), numbers: first },
    );
}
