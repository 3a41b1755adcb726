package org.neuroengine.formats.internal;

import java.util.List;

/**
 * What a recording says about itself. It holds nothing about the patient.
 *
 * @param notices what the reader had to assume or leave out
 */
public record Contents(String format, List<Channel> channels, List<Event> events, List<String> notices) {
    public Contents {
        channels = Channel.distinct(channels);
    }

    public static Contents of(String format, List<Channel> channels, List<String> notices) {
        return new Contents(format, channels, List.of(), notices);
    }
}
