package org.neuroengine.engine;

/** A learned vector for each token: {@code weight} [tokens, width]. */
public final class Embedding {
    private final Tensor weight;

    public Embedding(Parameters parameters, int tokens, int width, Init init) {
        weight = parameters.create("weight", init, tokens, width);
    }

    /** Gives [tokens.length, width]. */
    public Tensor apply(int... tokens) {
        for (int token : tokens) {
            Rule.require(
                    token >= 0 && token < weight.size(0),
                    "embedding: there is no token %d in %s",
                    token,
                    weight.shape());
        }
        return weight.gather(tokens);
    }
}
