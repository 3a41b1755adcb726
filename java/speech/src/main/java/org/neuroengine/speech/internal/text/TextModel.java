package org.neuroengine.speech.internal.text;

import java.nio.FloatBuffer;
import java.util.List;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Parameters;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.EncoderDecoderSettings;
import org.neuroengine.speech.internal.store.Archive;
import org.neuroengine.speech.internal.store.ModelFile;

/** A trained text decoder on a device. Many threads may decode with it. */
public final class TextModel implements AutoCloseable {
    private final ModelFile file;
    private final EncoderDecoderSettings settings;
    private final Vocabulary vocabulary;
    private final EncoderDecoder network;

    public TextModel(ModelFile file, Device device) {
        this.file = file;
        settings = (EncoderDecoderSettings) file.recipe().model();
        vocabulary = new Vocabulary(file.vocabulary());
        boolean mfccs = !Archive.under("mfcc.", file.weights()).isEmpty();
        network = new EncoderDecoder(
                new Parameters(device, 0), settings, Sentences.sizes(settings, file.pipeline(), vocabulary, mfccs));
        network.parameters().load(file.weights());
    }

    public Transcription transcribe(List<Trial> trials, Context context) {
        List<FloatBuffer> features = Sentences.features(trials, List.of(), file.pipeline(), settings, context);
        List<int[]> words = new BeamSearch(network, file.recipe().decoding()).decode(features);
        return new Transcription(trials, words.stream().map(vocabulary::decode).toList(), vocabulary);
    }

    @Override
    public void close() {
        network.parameters().close();
    }
}
