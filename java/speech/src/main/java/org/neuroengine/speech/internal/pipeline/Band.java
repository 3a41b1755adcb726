package org.neuroengine.speech.internal.pipeline;

import org.neuroengine.speech.internal.support.settings.Require;

/** The edges of a band whose amplitude or power is taken, in Hz. */
record Band(double low, double high) {
    Band {
        require(low, high);
    }

    static void require(double low, double high) {
        Require.within("the band's low edge", low, 1, 1e5);
        Require.within("the band's high edge", high, low + 1, low + 2000);
    }

    static Band parse(String typed) {
        if (!typed.matches("\\d{1,5}[-–]\\d{1,5}")) {
            throw new IllegalArgumentException("band must be two frequencies, such as 70-170, got " + typed);
        }
        String[] edges = typed.split("[-–]", -1);
        return new Band(Double.parseDouble(edges[0]), Double.parseDouble(edges[1]));
    }
}
