package org.neuroengine.speech.internal.model.language;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Words by number, and numbers by word, in three columns. */
final class WordList {
    static final int COLUMNS = 3;

    private final Column letters; // the code points of all words
    private final Column starts; // of each word among the letters, and then their end
    private final Column alphabetical; // the words' numbers

    WordList(List<Column> columns) {
        letters = columns.get(0);
        starts = columns.get(1);
        alphabetical = columns.get(2);
    }

    /** The words must all differ. */
    static List<Spool> compile(List<String> words, Scratch scratch) {
        Spool letters = scratch.spool();
        Spool starts = scratch.spool();
        for (String word : words) {
            starts.add((int) letters.size());
            word.codePoints().forEach(letters::add);
        }
        starts.add((int) letters.size());
        Integer[] numbers = new Integer[words.size()];
        Arrays.setAll(numbers, number -> number);
        Arrays.sort(numbers, Comparator.comparing(words::get));
        Spool alphabetical = scratch.spool();
        for (int number : numbers) {
            alphabetical.add(number);
        }
        return List.of(letters, starts, alphabetical);
    }

    int size() {
        return alphabetical.size();
    }

    String word(int number) {
        StringBuilder word = new StringBuilder();
        for (int at = starts.get(number); at < starts.get(number + 1); at++) {
            word.appendCodePoint(letters.get(at));
        }
        return word.toString();
    }

    /** -1 for a word that is not here. */
    int number(String word) {
        int low = 0;
        int high = size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = word(alphabetical.get(middle)).compareTo(word);
            if (order == 0) {
                return alphabetical.get(middle);
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -1;
    }
}
