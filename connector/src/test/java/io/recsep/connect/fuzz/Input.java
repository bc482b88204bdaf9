package io.recsep.connect.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;

/** Turns a fuzzer's bytes into choices and values. Past their end it gives zeros. */
final class Input {
    private final ByteBuffer bytes;

    Input(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    boolean hasMore() {
        return bytes.hasRemaining();
    }

    int below(int bound) {
        return hasMore() ? Byte.toUnsignedInt(bytes.get()) % bound : 0;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    byte[] bytes(int most) {
        byte[] taken = new byte[Math.min(most, bytes.remaining())];
        bytes.get(taken);
        return taken;
    }

    String text() {
        return new String(bytes(below(32)), UTF_8);
    }

    /** What a converter may return: text, one of the usual words, a number or a flag. */
    Object value(List<String> words) {
        return switch (below(6)) {
            case 0 -> text();
            case 1, 2 -> pick(words);
            case 3 -> (long) below(5);
            case 4 -> (long) (below(256) - 128) << below(57);
            default -> below(2) == 0;
        };
    }
}
