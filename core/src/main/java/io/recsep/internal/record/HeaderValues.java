package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the plain kinds of header value. A reader takes whatever type a header converter returns, and throws
 * {@link IllegalArgumentException} for a wrong value. A writer leaves out a header that has its usual value.
 */
final class HeaderValues {
    private static final long MAX_NUMBER = Long.MAX_VALUE / 4;

    private HeaderValues() {}

    static String text(Object value, int maxLength) {
        String text = value instanceof byte[] bytes ? new String(bytes, UTF_8) : value.toString();
        if (text.length() > maxLength) {
            throw new IllegalArgumentException("it is longer than " + maxLength + " characters");
        }
        return text;
    }

    static void optional(BiConsumer<String, Object> headers, String name, @Nullable Object value) {
        if (value != null) {
            headers.accept(name, value);
        }
    }

    static long number(Object value, long least) {
        boolean integral =
                value instanceof Integer || value instanceof Short || value instanceof Byte || value instanceof Long;
        long number = integral ? ((Number) value).longValue() : Long.parseLong(text(value, 20));
        if (number < least || number > MAX_NUMBER) {
            throw new IllegalArgumentException(number + " is out of range");
        }
        return number;
    }

    static void number(BiConsumer<String, Object> headers, String name, long number, long absent) {
        if (number != absent) {
            headers.accept(name, number);
        }
    }

    static boolean flag(Object value) {
        return switch (text(value, 5).toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException("expected true or false");
        };
    }

    static void flag(BiConsumer<String, Object> headers, String name, boolean set) {
        if (set) {
            headers.accept(name, "true");
        }
    }

    static <E extends Enum<E>> E word(Class<E> type, Object value) {
        return Enum.valueOf(type, text(value, 16).toUpperCase(Locale.ROOT));
    }

    static <E extends Enum<E>> void word(BiConsumer<String, Object> headers, String name, E value, E usual) {
        if (value != usual) {
            headers.accept(name, value.name().toLowerCase(Locale.ROOT));
        }
    }
}
