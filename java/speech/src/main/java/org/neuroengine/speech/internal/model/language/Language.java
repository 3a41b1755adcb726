package org.neuroengine.speech.internal.model.language;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Transcript;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** The words that a search may give, which are those of the training transcripts and of the model, and how likely they are. */
public record Language(NGrams model, Lexicon lexicon) {
    /** A smaller file is compiled in no time, and is not worth a place in the cache. */
    private static final long MIN_CACHED_BYTES = 1 << 16;

    private static final String EMPTY_FILE = "/dev/null";

    /** With trigrams that are estimated from the transcripts. */
    public static Language of(List<List<String>> transcripts, Spelling spelling) {
        List<String> known = words(transcripts);
        return unstored(scratch -> KneserNey.compile(transcripts, known, scratch), known, spelling);
    }

    /** From ARPA; any other file is text to estimate a model from, a sentence to a line. Either may be gzipped. */
    public static Language read(Path file, List<List<String>> transcripts, Spelling spelling, Context context) {
        return read(file, transcripts, spelling, LanguageCache.usual(context));
    }

    static Language read(Path file, List<List<String>> transcripts, Spelling spelling, LanguageCache cache) {
        List<String> known = words(transcripts);
        Language language;
        try {
            language = compile(file, known, spelling, cache);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
        if (language.lexicon.leftOut() > 0) {
            cache.context()
                    .notice(
                            "%d words of %s cannot be decoded: the lexicon lacks them, or they need a letter or phoneme that was never trained.",
                            language.lexicon.leftOut(), file.getFileName());
        }
        return language;
    }

    private static List<String> words(List<List<String>> transcripts) {
        return transcripts.stream().flatMap(List::stream).distinct().toList();
    }

    private static Language unstored(Function<Scratch, List<Spool>> compiler, List<String> known, Spelling spelling) {
        NGrams model = new NGrams(LanguageCache.unstored(compiler));
        List<Column> trie = LanguageCache.unstored(scratch -> LexiconCompiler.compile(known, spelling, model, scratch));
        return new Language(model, new Lexicon(trie, model));
    }

    /** All runs share an ARPA file's entry in the cache. What is estimated from a text depends on the known words too. */
    private static Language compile(Path file, List<String> known, Spelling spelling, LanguageCache cache)
            throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file) && !file.toString().equals(EMPTY_FILE)) {
            throw new BadInputException("%s: a language model must be a file, not a folder or a pipe.", file);
        }
        boolean arpa = Arpa.recognises(file);
        if (!arpa) {
            cache.context()
                    .notice(
                            "%s is not ARPA, so it is read as sentences to estimate trigrams from.",
                            file.getFileName());
        }
        Function<Scratch, List<Spool>> compiler = arpa
                ? scratch -> Arpa.compile(file, scratch, cache.context())
                : scratch -> KneserNey.compile(sentences(file, cache.context()), known, scratch);
        if (Files.size(file) < MIN_CACHED_BYTES) {
            return unstored(compiler, known, spelling);
        }
        String fingerprint = fingerprint(file);
        String vocabulary = String.join(" ", known);
        String modelName = new Digest()
                .add(file.toRealPath().toString())
                .add(arpa ? "" : vocabulary)
                .hex();
        NGrams model = new NGrams(cache.stored(modelName, fingerprint, compiler));
        String lexiconName = new Digest()
                .add(modelName)
                .add(vocabulary)
                .add(spelling.digest())
                .hex();
        List<Column> trie = cache.stored(
                lexiconName, fingerprint, scratch -> LexiconCompiler.compile(known, spelling, model, scratch));
        return new Language(model, new Lexicon(trie, model));
    }

    /** Changes with the file, without reading it. Unix's time of the last change also shows an edit that kept the date. */
    private static String fingerprint(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        return new Digest()
                .add(attributes.size() + " " + attributes.lastModifiedTime())
                .add(String.valueOf(unix ? Files.getAttribute(file, "unix:ctime") : attributes.creationTime()))
                .hex();
    }

    private static List<List<String>> sentences(Path file, Context context) {
        List<List<String>> sentences = new ArrayList<>();
        for (String line : PackedText.read(file).lines().toList()) {
            if (Arpa.isHeading(line)) {
                throw new BadInputException(
                        "%s: it has ARPA's headings, but no line \\data\\ near its start. Begin the file with that line.",
                        file);
            }
            sentences.add(Transcript.words(line));
        }
        sentences.removeIf(List::isEmpty);
        if (sentences.isEmpty()) {
            context.notice("%s has no words, so every word of the transcripts is as likely as any other.", file);
        }
        return sentences;
    }
}
