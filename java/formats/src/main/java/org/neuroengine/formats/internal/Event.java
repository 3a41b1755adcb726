package org.neuroengine.formats.internal;

/** A labelled stretch of time, in seconds from the recording's first sample. */
public record Event(double onset, double duration, String text) {}
