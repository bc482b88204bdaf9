package io.recsep.cli.console;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.Locale;
import java.util.Map;

/** Formats counts and sizes for messages, the same way in every locale. */
public final class Amounts {
    private Amounts() {}

    /** Such as {@code 1 file} and {@code 12 files}. */
    public static String count(long count, String thing) {
        return count + " " + thing + (count == 1 ? "" : "s");
    }

    public static String bytes(long bytes) {
        if (bytes < 1000) {
            return count(bytes, "byte");
        }
        int power = Math.min(4, (int) Math.log10((double) bytes) / 3);
        return String.format(Locale.ROOT, "%.1f %cB", bytes / Math.pow(1000, power), "kMGT".charAt(power - 1));
    }

    /** Such as {@code 1.2 GB of 4.0 GB (30%)}. A total that is 0, or has proved too low, is left out. */
    public static String progress(long doneBytes, long totalBytes) {
        if (totalBytes == 0 || totalBytes < doneBytes) {
            return bytes(doneBytes);
        }
        return bytes(doneBytes) + " of " + bytes(totalBytes) + " (" + (long) (100.0 * doneBytes / totalBytes) + "%)";
    }

    /** Such as {@code crlf 12, lf 3}, with the highest count first. */
    public static String breakdown(Map<?, Long> counts) {
        return counts.entrySet().stream()
                .sorted(Comparator.<Map.Entry<?, Long>>comparingLong(entry -> -entry.getValue())
                        .thenComparing(entry -> entry.getKey().toString()))
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(joining(", "));
    }
}
