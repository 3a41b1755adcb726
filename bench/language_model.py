"""Writes a synthetic 4-gram model in the ARPA format, of the size that real ones have, for timing the search.

    python bench/language_model.py cmudict.dict sentences.txt large.arpa

Its corpus is random words of the lexicon, drawn by Zipf's law, with the given sentences mixed in. Give it training
sentences only. The model says nothing about English.
"""

import re
import sys
from pathlib import Path

import numpy as np

WORDS = 125_000
CORPUS_WORDS = 4_128_000
SENTENCE_WORDS = 12
REPEATS = 20
ORDER = 4
DISCOUNT = 0.75
START, END = 0, 1


def vocabulary(lexicon: Path, sentences: list[list[str]], random: np.random.Generator) -> list[str]:
    """The markers, and then the words from the most to the least frequent: roughly, the short ones first."""
    heads = (line.split()[0] for line in lexicon.read_text().splitlines())
    listed = sorted({head for head in heads if re.fullmatch(r"[a-z]+(['-][a-z]+)*", head)})
    spoken = {word for sentence in sentences for word in sentence}
    words = sorted(spoken) + [word for word in listed if word not in spoken]
    words += [f"unlisted{i}" for i in range(WORDS - len(words))]
    return ["<s>", "</s>"] + sorted(words[:WORDS], key=lambda word: len(word) + 3 * random.normal())


def corpus(words: list[str], sentences: list[list[str]], random: np.random.Generator) -> np.ndarray:
    weights = 1 / np.arange(1, WORDS + 1)
    drawn = 2 + random.choice(WORDS, CORPUS_WORDS, p=weights / weights.sum())
    drawn[:WORDS] = 2 + random.permutation(WORDS)
    rows = np.pad(drawn.reshape(-1, SENTENCE_WORDS), ((0, 0), (1, 1)), constant_values=((0, 0), (START, END)))
    number = {word: i for i, word in enumerate(words)}
    given = [token for sentence in sentences for token in [START, *map(number.get, sentence), END]]
    return np.concatenate([rows.ravel(), np.tile(given, REPEATS)])


def main(lexicon: str, text: str, out: str) -> None:
    """Interpolated absolute discounting. `at` numbers the n-gram that starts at each place, or is -1."""
    random = np.random.default_rng(0)
    sentences = [line.split() for line in Path(text).read_text().splitlines()]
    words = vocabulary(Path(lexicon), sentences, random)
    tokens = corpus(words, sentences, random)
    at = tokens
    grams = [np.arange(len(words))[:, None]]
    probabilities = [np.bincount(tokens) / len(tokens)]
    back_offs = []
    for n in range(2, ORDER + 1):
        places = np.flatnonzero((at[:-1] >= 0) & (tokens[n - 1 :] != START))
        keys = at[places] * len(words) + tokens[places + n - 1]
        _, first, numbers, counts = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        starts = places[first]
        contexts = at[starts]
        totals = np.bincount(contexts, counts, len(grams[-1]))
        followers = np.bincount(contexts, minlength=len(grams[-1]))
        back_offs.append(np.where(totals > 0, DISCOUNT * followers / np.maximum(totals, 1), 1))
        lower = probabilities[-1][at[starts + 1]]
        probabilities.append((counts - DISCOUNT) / totals[contexts] + back_offs[-1][contexts] * lower)
        grams.append(tokens[starts[:, None] + np.arange(n)])
        at = np.full(len(at) - 1, -1)
        at[places] = numbers
    write(Path(out), words, grams, probabilities, back_offs)


def write(
    path: Path, words: list[str], grams: list[np.ndarray], probabilities: list[np.ndarray], back_offs: list[np.ndarray]
) -> None:
    names = np.array(words, dtype=object)
    with path.open("w") as out:
        out.write("\\data\\\n" + "".join(f"ngram {n + 1}={len(level)}\n" for n, level in enumerate(grams)))
        for n, level in enumerate(grams):
            out.write(f"\n\\{n + 1}-grams:\n")
            line = "%.6f\t" + " ".join(["%s"] * (n + 1)) + ("\t%.6f\n" if n + 1 < ORDER else "\n")
            columns = [np.log10(probabilities[n]), *names[level.T], *map(np.log10, back_offs[n : n + 1])]
            out.writelines(line % row for row in zip(*(column.tolist() for column in columns)))
        out.write("\n\\end\\\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
