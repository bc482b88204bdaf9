package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.detect.Detection.Basis;
import java.nio.charset.Charset;

/** A charset and how it was chosen. */
record CharsetGuess(Charset charset, Basis basis) {}
