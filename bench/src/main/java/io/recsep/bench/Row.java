package io.recsep.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * One line of the speed table.
 *
 * @param peer the program that recsep is compared with, and its result
 * @param ratio how many times as fast as the peer recsep is, or 0 without a peer
 * @param target the lowest acceptable ratio, or 0
 */
record Row(String work, String result, String peer, double ratio, double target) {
    static Row withoutPeer(String work, String result) {
        return new Row(work, result, "", 0, 0);
    }

    boolean meetsTarget() {
        return ratio >= target;
    }

    static void printTable(List<Row> rows) {
        print("work", "recsep", "compared with", "ratio", "target");
        System.out.println("|---|--:|---|--:|--:|");
        for (Row row : rows) {
            String target = times(row.target) + (row.meetsTarget() ? "" : " MISSED");
            print(row.work, row.result, row.peer, times(row.ratio), target);
        }
    }

    /** Prints one line of any Markdown table. */
    static void print(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }

    static String times(double ratio) {
        return ratio == 0 ? "" : format("%.1fx", ratio);
    }

    static String format(String pattern, double number) {
        return String.format(Locale.ROOT, pattern, number);
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    /** The median of the rounds' own ratios, so that a slow spell of the machine counts against both sides. */
    static double medianRatio(List<Double> peerSeconds, List<Double> seconds) {
        return median(IntStream.range(0, seconds.size())
                .mapToObj(round -> peerSeconds.get(round) / seconds.get(round))
                .toList());
    }
}
