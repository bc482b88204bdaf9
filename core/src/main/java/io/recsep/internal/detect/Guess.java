package io.recsep.internal.detect;

import io.recsep.internal.detect.Verdict.Basis;
import java.nio.charset.Charset;

/** A charset and how it was chosen. */
record Guess(Charset charset, Basis basis) {}
