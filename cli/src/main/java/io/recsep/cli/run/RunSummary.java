package io.recsep.cli.run;

import static io.recsep.cli.console.Amounts.breakdown;
import static io.recsep.cli.console.Amounts.bytes;
import static io.recsep.cli.console.Amounts.count;

import java.util.ArrayList;
import java.util.List;

/** What a run says about itself, while it goes and at its end. */
final class RunSummary {
    private RunSummary() {}

    static String progress(RunSnapshot now) {
        long published = now.sink().done();
        return "%d of %s published, %s, %s"
                .formatted(
                        published,
                        count(published + now.unfinished(), "file"),
                        count(now.sink().lines(), "line"),
                        bytes(now.sink().bytes()));
    }

    static List<String> lines(RunSettings settings, RunSnapshot end, JmxReader.Details details) {
        List<String> lines = new ArrayList<>();
        lines.add(count(end.sink().done(), "file") + " published in "
                + settings.folders().out());
        lines.add("  read:      " + count(end.source().lines(), "line") + ", "
                + bytes(end.source().bytes()));
        if (!details.endings().isEmpty()) {
            lines.add("  endings:   " + breakdown(details.endings()));
        }
        if (!details.charsets().isEmpty()) {
            lines.add("  charsets:  " + breakdown(details.charsets()));
        }
        addCount(lines, "  skipped:   ", end.source().skipped() + end.sink().skipped());
        addCount(lines, "  rejected:  ", end.rejected());
        addCount(lines, settings.follows() ? "  followed:  " : "  not done:  ", end.unfinished());
        lines.addAll(details.notices());
        return lines;
    }

    private static void addCount(List<String> lines, String label, long files) {
        if (files > 0) {
            lines.add(label + count(files, "file"));
        }
    }
}
