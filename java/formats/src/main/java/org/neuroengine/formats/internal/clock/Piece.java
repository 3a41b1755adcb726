package org.neuroengine.formats.internal.clock;

import java.util.List;

/** A few consecutive stamps, kept as the sums that a straight line through them needs. */
final class Piece {
    final long firstSample;
    final double firstTime;

    /** How much later its first stamp is than the one before it implies. */
    final double late;

    final boolean afterPause;
    long count;
    double meanSample;
    double meanTime;
    double squares;
    double products;

    Piece(long firstSample, double firstTime, double late, boolean afterPause) {
        this.firstSample = firstSample;
        this.firstTime = firstTime;
        this.late = late;
        this.afterPause = afterPause;
    }

    /** Welford's update, which loses no digits however late in a recording the piece is. */
    void add(long sample, double time) {
        count++;
        double fromMean = sample - meanSample;
        meanSample += fromMean / count;
        meanTime += (time - meanTime) / count;
        squares += fromMean * (sample - meanSample);
        products += fromMean * (time - meanTime);
    }

    /** One piece with the stamps of several. */
    static Piece joined(List<Piece> pieces) {
        Piece first = pieces.get(0);
        Piece all = new Piece(first.firstSample, first.firstTime, first.late, first.afterPause);
        for (Piece piece : pieces) {
            double share = (double) piece.count / (all.count + piece.count);
            double samples = piece.meanSample - all.meanSample;
            double seconds = piece.meanTime - all.meanTime;
            all.squares += piece.squares + samples * samples * all.count * share;
            all.products += piece.products + samples * seconds * all.count * share;
            all.meanSample += samples * share;
            all.meanTime += seconds * share;
            all.count += piece.count;
        }
        return all;
    }
}
