package io.recsep.connect.simulation;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;

/** A file's text, whose every line names the version, so that any mixture of two shows. */
record Content(String label, String text, Charset charset, Encoded encoded) {
    private static final int VERSIONS_FROM = 1000;

    /** Filled in at the first use: its bytes, and those that {@code output.recsep=crlf} makes of them. */
    static final class Encoded {
        private byte[] plain;
        private byte[] converted;
    }

    Content(int version, String text, Charset charset) {
        this(label(version), text, charset, new Encoded());
    }

    static Content random(Run run, int version) {
        if (run.oneIn(15)) {
            return new Content(version, "", UTF_8);
        }
        Charset charset = run.oneIn(8) ? UTF_16LE : UTF_8;
        StringBuilder text = new StringBuilder(charset.equals(UTF_16LE) || run.oneIn(8) ? "\ufeff" : "");
        // A few files are longer than the sample of their ends, and a very few fill more than one block.
        String filler = "x".repeat(run.oneIn(150) ? 60_000 : run.oneIn(8) ? 1500 : 0);
        for (int line = 1, lines = 1 + run.below(run.pick(3, 12)); line <= lines; line++) {
            text.append(label(version))
                    .append(" line ")
                    .append(line)
                    .append(" \u20ac")
                    .append(filler);
            text.append(line == lines && run.oneIn(3) ? "" : run.pick(List.of("\n", "\n", "\r\n", "\r")));
        }
        return new Content(version, text.toString(), charset);
    }

    /** Another version of the same size. */
    Content relabelled(int other) {
        return new Content(other, text.replace(label, label(other)), charset);
    }

    byte[] bytes() {
        encoded.plain = encoded.plain != null ? encoded.plain : text.getBytes(charset);
        return encoded.plain;
    }

    byte[] converted() {
        if (encoded.converted == null) {
            encoded.converted = text.replace("\r\n", "\n")
                    .replace('\r', '\n')
                    .replace("\n", "\r\n")
                    .getBytes(charset);
        }
        return encoded.converted;
    }

    @Override
    public String toString() {
        return text.isEmpty() ? "(empty)" : label;
    }

    private static String label(int version) {
        return "v" + (VERSIONS_FROM + version);
    }
}
