package io.recsep.internal.charset.detect;

import java.nio.charset.Charset;

/**
 * The charset that fits a sample best.
 *
 * @param clear whether it has a clear lead over the others
 */
record LegacyGuess(Charset charset, boolean clear, Fit fit) {
    /** How much the sample is like text in that charset. */
    enum Fit {
        TEXT,
        /** Unlikely text, but rare words can be that too. */
        POOR,
        /** No likelier than random bytes. */
        NOISE;

        // Text costs 2 to 4 nats a byte in all the languages, and random bytes cost 6 to 7.
        private static final double NOISE_PER_BYTE = 5;
        private static final double NOISE_MARGIN = 12;
        private static final double TEXT_PER_BYTE = 4;
        private static final double TEXT_MARGIN = 4;

        static Fit of(double cost, int bytes) {
            if (cost > NOISE_PER_BYTE * bytes + NOISE_MARGIN) {
                return NOISE;
            }
            return cost > TEXT_PER_BYTE * bytes + TEXT_MARGIN ? POOR : TEXT;
        }
    }

    Detection detection() {
        return Detection.guess(charset, clear);
    }
}
