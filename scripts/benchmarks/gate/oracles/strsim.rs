extern crate strsim;
use strsim::*;

fn main() {
    let words = ["", "a", "b", "ab", "ba", "aa", "abc", "cab", "aab", "abab", "a b", "é", "éa", "naïve", "prefixed", "prefixes", "aaaaaaaaaaaab", "aaaaaaaaaaaac"];
    for a in words {
        for b in words {
            let counts = (hamming(a, b), levenshtein(a, b), osa_distance(a, b), damerau_levenshtein(a, b));
            let scores = [jaro, jaro_winkler, normalized_levenshtein, normalized_damerau_levenshtein, sorensen_dice];
            println!("{:?} {:?} gives {:?} {:?}", a, b, counts, scores.map(|score| score(a, b)));
        }
    }
    println!("{}", hamming("a", "").unwrap_err());
}
