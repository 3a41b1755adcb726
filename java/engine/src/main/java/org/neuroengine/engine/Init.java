package org.neuroengine.engine;

import java.util.Random;

/** The distribution that a parameter's first values are drawn from. */
@FunctionalInterface
public interface Init {
    double draw(Random random);

    static Init constant(double value) {
        return random -> value;
    }

    /** Between -bound and bound. */
    static Init uniform(double bound) {
        return random -> bound * (2 * random.nextFloat() - 1);
    }

    /** PyTorch's default for a layer that sums this many inputs. */
    static Init fanIn(int inputs) {
        return uniform(1 / Math.sqrt(inputs));
    }

    static Init normal(double deviation) {
        return random -> deviation * random.nextGaussian();
    }

    static Init glorot(int fanIn, int fanOut) {
        return uniform(Math.sqrt(6.0 / (fanIn + fanOut)));
    }

    /** Normal, drawn again when beyond two standard deviations. */
    static Init truncatedNormal(double deviation) {
        return random -> {
            double value = random.nextGaussian();
            while (Math.abs(value) > 2) {
                value = random.nextGaussian();
            }
            return deviation * value;
        };
    }
}
