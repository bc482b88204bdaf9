package io.recsep.internal.detect;

import io.recsep.internal.detect.Detection.Basis;
import java.nio.charset.Charset;

/** A charset and how it was chosen. */
record CharsetGuess(Charset charset, Basis basis) {}
