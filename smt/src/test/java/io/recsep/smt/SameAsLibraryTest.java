package io.recsep.smt;

import static io.recsep.smt.Sample.pick;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Destination;
import io.recsep.Edit;
import io.recsep.Text;
import io.recsep.TextException;
import io.recsep.internal.format.Assembler;
import io.recsep.internal.format.Tags;
import io.recsep.internal.text.UnwritableTextException;
import io.recsep.internal.write.Conversion;
import io.recsep.smt.internal.ConnectRecords;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;

/** Only that: source, transforms and sink together give the bytes that the library's edit gives. */
class SameAsLibraryTest {
    private static final String FAILS = "fails";

    /** The records that a task sends before it is restarted, and those that the next one sends. */
    private record Runs(List<SourceRecord> before, List<SourceRecord> after) {
        /** The next task goes on from an offset that was stored, or with none from the start and with other cuts. */
        static Runs of(Sample sample, Random random) throws IOException {
            List<SourceRecord> all = sample.cut(random);
            int restart = random.nextInt(all.size());
            List<SourceRecord> after = switch (random.nextInt(3)) {
                case 0 -> all.subList(restart, all.size());
                case 1 -> all.subList(random.nextInt(restart + 1), all.size());
                default -> sample.cut(random);
            };
            return new Runs(all.subList(0, restart), after);
        }

        /**
         * The lines at which a new config may take over: one that it meets in the middle can go either way. Lines that were
         * filtered out just before the restart are new to the sink if they come again.
         */
        List<Long> restartLines(List<SinkRecord> arrived) {
            Tags resumed = ConnectRecords.tags(after.get(0).headers());
            List<Long> lines = linesAfter(arrived);
            boolean skipsSome = resumed.line > lines.get(0) || (resumed.part > 0 && resumed.line == lines.get(0));
            return !skipsSome
                    ? lines
                    : resumed.part > 0 ? List.of(resumed.line, resumed.line + 1) : List.of(resumed.line);
        }

        private static List<Long> linesAfter(List<SinkRecord> records) {
            if (records.isEmpty()) {
                return List.of(1L);
            }
            Tags last = ConnectRecords.tags(records.get(records.size() - 1).headers());
            return last.more > 0 ? List.of(last.line, last.line + 1) : List.of(last.line + Math.max(1, last.lines));
        }

        @Override
        public String toString() {
            return places(before) + " then " + places(after);
        }

        private static List<String> places(List<SourceRecord> records) {
            return records.stream()
                    .map(record -> ConnectRecords.tags(record.headers()))
                    .map(tags -> tags.line
                            + (tags.lines > 0 ? "+" + tags.lines : "")
                            + (tags.part + tags.more > 0 ? ":" + tags.part + "-" + tags.more : ""))
                    .toList();
        }
    }

    /** What reaches the sink's task before the restart, and after it. */
    private record Topic(List<SinkRecord> before, List<SinkRecord> after) {
        /** @param onSource how many of the chain's links are on the source; the others are on the sink */
        static Topic of(Sample sample, Runs runs, List<Link> chain, int onSource, boolean followed) {
            List<List<SinkRecord>> arrived = new ArrayList<>();
            for (boolean restarted : List.of(false, true)) {
                List<SourceRecord> sent = Pipeline.following(restarted ? runs.after : runs.before, followed);
                for (Link link : chain.subList(0, onSource)) {
                    sent = link.isThere(restarted) ? link.run(sent) : sent;
                }
                List<SinkRecord> received =
                        sent.stream().map(sample.wire()::carry).toList();
                for (Link link : chain.subList(onSource, chain.size())) {
                    received = link.isThere(restarted) ? link.run(received) : received;
                }
                arrived.add(received);
            }
            return new Topic(arrived.get(0), arrived.get(1));
        }

        String written(Assembler.Gaps gaps, List<String> said) throws IOException {
            List<SinkRecord> all =
                    Stream.concat(before.stream(), after.stream()).toList();
            try {
                return HexFormat.of().formatHex(Pipeline.assemble(all, Conversion.NONE, gaps, said));
            } catch (UnwritableTextException e) {
                said.add(e.getMessage());
                return FAILS;
            }
        }
    }

    @Property(tries = 20_000, seed = "4", shrinking = ShrinkingMode.OFF)
    void anyChainOnEitherSideInEitherModeAcrossRestarts(@ForAll Random random) throws IOException {
        List<String> logged = Logged.fromNow();
        Sample sample = Sample.any(random, false);
        long seed = random.nextLong();
        List<Change> changes = changes(seed, "é");
        List<Link> chain = changes.stream()
                .map(change -> new Link(change, null, Link.Life.ALWAYS))
                .toList();
        Runs runs = Runs.of(sample, random);

        Topic topic = Topic.of(sample, runs, chain, random.nextInt(chain.size() + 1), false);
        String written = topic.written(Assembler.Gaps.UNWANTED, new ArrayList<>());

        String expected = byLibrary(sample, changes);
        if (!written.equals(FAILS)
                && expected.equals(FAILS)
                && !sample.charset().newEncoder().canEncode('é')) {
            // A string takes text that the file's charset lacks, which is no fault once a later edit has taken it out.
            expected = byLibrary(sample, changes(seed, "z"));
        }
        assertThat(written).as("%s, %s, %s, %s", sample, chain, runs, logged).isEqualTo(expected);
    }

    /**
     * A followed log is never refused, so there a warning stands for that. Five cases cannot be decided, and must be
     * warned of: a predicate that meets several lines in a record, lines to prepend whose record is filtered out or went
     * through another config, a Filter that removes what an earlier edit has left to the sink, a changed config with two
     * equal edits, and one that changes inside a line.
     */
    @Property(tries = 40_000, seed = "5", shrinking = ShrinkingMode.OFF)
    @StatisticsReport(onFailureOnly = true)
    void withPredicatesAndAChangedConfigTheFileIsRightOrRefused(@ForAll Random random) throws Exception {
        List<String> logged = Logged.fromNow();
        boolean filters = random.nextInt(6) == 0;
        Sample sample = Sample.any(random, filters);
        List<Link> chain = guarded(random, sample, filters);
        Runs runs = Runs.of(sample, random);
        boolean followed = random.nextInt(4) == 0;
        List<String> sinkSaid = new ArrayList<>();

        Topic topic = Topic.of(sample, runs, chain, random.nextInt(chain.size() + 1), followed);
        String written = topic.written(filters ? Assembler.Gaps.ALLOWED : Assembler.Gaps.UNWANTED, sinkSaid);

        List<String> expected = new ArrayList<>();
        for (long line : runs.restartLines(topic.before)) {
            for (List<Link> fillEmpty : choicesOfPrepends(chain)) {
                expected.add(byReference(() -> Reference.of(sample, chain, line, fillEmpty)));
            }
            expected.add(byReference(() -> Reference.countedOn(sample, chain, line)));
            expected.add(byReference(() -> Reference.handedOver(sample, chain, line)));
            if (ConnectRecords.tags(runs.after.get(0).headers()).startsFile()) {
                expected.add(byReference(() -> Reference.resent(sample, chain, line)));
            }
        }
        boolean severalLines = sample.style().blocks()
                || chain.stream().anyMatch(link -> link.change() != null && addsLines(link.change()));
        boolean changesConfig = chain.stream().anyMatch(link -> link.life() != Link.Life.ALWAYS);
        boolean filtersLate = filters && chain.get(0).change() != null;
        String outcome = "wrong";
        if (expected.contains(written)) {
            outcome = "right";
        } else if (written.equals(FAILS) || (followed && said(sinkSaid, "the followed file goes on, but"))) {
            outcome = "refused";
        } else if (severalLines && said(logged, "several lines that disagree")) {
            outcome = "warned";
        } else if ((filters || changesConfig) && said(sinkSaid, "later transforms may not have seen them")) {
            outcome = "warned";
        } else if (changesConfig
                && (said(sinkSaid, "in the chain twice") || said(sinkSaid, "other edits than its start"))) {
            outcome = "warned";
        } else if (filtersLate && (said(sinkSaid, "lines are missing") || said(logged, "cannot see the whole line"))) {
            outcome = "warned";
        } else if (followed && filters && said(logged, "cannot see the whole line")) {
            outcome = "refused";
        }
        assertThat(outcome)
                .as("%s for %s: %s, %s, %s, followed %s", written, expected, sample, chain, runs, followed)
                .isNotEqualTo("wrong");
        Statistics.collect(outcome);
        Statistics.coverage(outcomes -> outcomes.check("right").percentage(share -> share > 80));
    }

    private static List<List<Link>> choicesOfPrepends(List<Link> chain) {
        List<List<Link>> choices = new ArrayList<>(List.of(List.of()));
        for (Link link : chain) {
            if (link.change() != null
                    && link.change().step() != null
                    && link.change().step().prepends()) {
                choices.addAll(choices.stream()
                        .map(others ->
                                Stream.concat(others.stream(), Stream.of(link)).toList())
                        .toList());
            }
        }
        return choices;
    }

    private static boolean addsLines(Change change) {
        return change.step() != null
                && change.step().renumbers()
                && !change.transform().equals("DropLines");
    }

    private static boolean said(List<String> messages, String words) {
        return messages.stream().anyMatch(message -> message.contains(words));
    }

    private static List<Change> changes(long seed, String accent) {
        Random random = new Random(seed);
        return Stream.generate(() -> Change.any(random, accent))
                .limit(1 + random.nextInt(4))
                .toList();
    }

    /** Some edits repeat an earlier one. Half of the Filters come first, as the docs advise. */
    private static List<Link> guarded(Random random, Sample sample, boolean filters) {
        List<Link> chain = new ArrayList<>();
        List<Change> changes =
                changes(random.nextLong(), sample.charset().newEncoder().canEncode('é') ? "é" : "z");
        int changed = random.nextInt(2 * changes.size());
        for (int index = 0; index < changes.size(); index++) {
            Change change = random.nextInt(4) == 0 ? changes.get(index).inverted() : changes.get(index);
            change = index > 0 && random.nextInt(8) == 0 ? pick(random, chain).change() : change;
            Link.Guard guard = anyGuard(random);
            List<Link.Life> lives = List.of(Link.Life.ADDED, Link.Life.REMOVED, Link.Life.MOVED_FROM);
            chain.add(new Link(change, guard, index != changed ? Link.Life.ALWAYS : pick(random, lives)));
        }
        if (changed < chain.size() && chain.get(changed).life() == Link.Life.MOVED_FROM) {
            Link old = chain.get(changed);
            Link.Guard guard = random.nextBoolean() ? old.guard() : anyGuard(random);
            chain.add(random.nextInt(chain.size() + 1), new Link(old.change(), guard, Link.Life.MOVED_TO));
        }
        if (filters) {
            int place = random.nextBoolean() ? 0 : random.nextInt(chain.size() + 1);
            chain.add(place, new Link(null, Link.Guard.any(random, false), Link.Life.ALWAYS));
        }
        return chain;
    }

    private static Link.Guard anyGuard(Random random) {
        return random.nextInt(5) < 2 ? Link.Guard.any(random, random.nextBoolean()) : null;
    }

    private static String byLibrary(Sample sample, List<Change> chain) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Edit edit = chain.stream().map(Change::edit).reduce(Edit.none(), Edit::andThen);
        try {
            Text.of(new ByteArrayInputStream(sample.file()), "file", sample.options())
                    .apply(edit, Destination.stream(out));
        } catch (TextException e) {
            return FAILS;
        }
        return HexFormat.of().formatHex(out.toByteArray());
    }

    private static String byReference(Callable<byte[]> reference) throws Exception {
        try {
            return HexFormat.of().formatHex(reference.call());
        } catch (UnwritableTextException e) {
            return FAILS;
        }
    }
}
