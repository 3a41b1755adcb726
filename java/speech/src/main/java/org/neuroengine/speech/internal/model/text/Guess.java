package org.neuroengine.speech.internal.model.text;

import java.util.List;

/** A sentence that a model finds likely. A higher score is better; for a network it is a log-probability in nats. */
public record Guess(List<String> words, double score) {}
