package org.neuroengine.speech.internal.model.ctc;

import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.LayerNorm;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;

/** Adds to each frame a convolution over it and its two neighbours, after normalisation and GELU. */
final class ConvolutionBlock {
    private static final int FRAMES = 3;
    private static final double MAX_DROPOUT = 0.1;

    private final double dropoutRate;
    private final LayerNorm norm;
    private final Convolution convolution;

    ConvolutionBlock(Parameters parameters, CtcSettings settings) {
        int width = settings.filters();
        dropoutRate = Math.min(MAX_DROPOUT, settings.dropout());
        norm = new LayerNorm(parameters, width);
        Convolution.Size size = new Convolution.Size(width, width, FRAMES, 1);
        convolution = new Convolution(parameters, size, Convolution.Padding.CENTRED, Init.fanIn(FRAMES * width));
    }

    Sequences apply(Sequences x, Dropout dropout) {
        Sequences active = x.map(frames -> norm.apply(frames).gelu());
        return convolution.apply(dropout.apply(active, dropoutRate)).map(x.frames()::add);
    }
}
