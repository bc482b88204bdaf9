package io.recsep.smt;

import static io.recsep.smt.Sample.pick;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Destination;
import io.recsep.Edit;
import io.recsep.Text;
import io.recsep.TextException;
import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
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
        /** The next task resumes from a stored offset. With none, it starts over and splits at other places. */
        static Runs of(Sample sample, Random random) throws IOException {
            List<SourceRecord> all = sample.split(random);
            int restart = random.nextInt(all.size());
            List<SourceRecord> after = switch (random.nextInt(3)) {
                case 0 -> all.subList(restart, all.size());
                case 1 -> all.subList(random.nextInt(restart + 1), all.size());
                default -> sample.split(random);
            };
            return new Runs(all.subList(0, restart), after);
        }

        /** Adds the header that the source sets once it has inspected the file. */
        Runs keeping(Keep keep) {
            UnaryOperator<SourceRecord> kept = sent -> {
                LineRecord record = ConnectRecords.read(sent);
                record.headers().keep = keep;
                return Pipeline.toSource(record);
            };
            return new Runs(
                    before.stream().map(kept).toList(), after.stream().map(kept).toList());
        }

        /**
         * The lines at which a new config may take over: one that it meets in the middle can go either way. So can
         * lines that were filtered out just before the restart, since the sink has had nothing of them.
         */
        Set<Long> restartLines(List<SinkRecord> arrived) {
            RecordHeaders resumed = ConnectRecords.headers(after.get(0).headers());
            Set<Long> lines = new TreeSet<>(linesAfter(arrived));
            if (resumed.line >= Collections.min(lines)) {
                lines.addAll(resumed.part > 0 ? List.of(resumed.line, resumed.line + 1) : List.of(resumed.line));
            }
            return lines;
        }

        private static List<Long> linesAfter(List<SinkRecord> records) {
            if (records.isEmpty()) {
                return List.of(1L);
            }
            RecordHeaders last =
                    ConnectRecords.headers(records.get(records.size() - 1).headers());
            return last.more > 0 ? List.of(last.line, last.line + 1) : List.of(last.line + Math.max(1, last.lines));
        }

        @Override
        public String toString() {
            return places(before) + " then " + places(after);
        }

        private static List<String> places(List<SourceRecord> records) {
            return records.stream()
                    .map(record -> ConnectRecords.headers(record.headers()))
                    .map(headers -> headers.line
                            + (headers.lines > 0 ? "+" + headers.lines : "")
                            + (headers.part + headers.more > 0 ? ":" + headers.part + "-" + headers.more : ""))
                    .toList();
        }
    }

    /** What reaches the sink's task before the restart, and after it. */
    private record Topic(
            List<SinkRecord> before, List<SinkRecord> after, TransformChain sinkBefore, TransformChain sinkAfter) {
        /** @param onSource how many of the chain's links are on the source; the others are on the sink */
        static Topic of(Sample sample, Runs runs, List<Link> chain, int onSource, boolean followed) {
            List<List<SinkRecord>> arrived = new ArrayList<>();
            List<TransformChain> listed = new ArrayList<>();
            for (boolean restarted : List.of(false, true)) {
                List<SourceRecord> cut = Pipeline.following(restarted ? runs.after : runs.before, followed);
                List<SourceRecord> sent = Link.sent(cut, there(chain.subList(0, onSource), restarted));
                List<Link> onSink = there(chain.subList(onSource, chain.size()), restarted);
                List<SinkRecord> received = Link.received(sent, sample.wire(), onSink);
                if (restarted && remembersRemove(runs, chain, onSource)) {
                    received.forEach(record -> record.headers().addString("recsep.remove.earlier", "true"));
                }
                arrived.add(received);
                listed.add(Link.listed(onSink));
            }
            return new Topic(arrived.get(0), arrived.get(1), listed.get(0), listed.get(1));
        }

        /** Whether a former {@code remove} is remembered: in the sink's checkpoint, or in an offset that is resumed. */
        private static boolean remembersRemove(Runs runs, List<Link> chain, int onSource) {
            boolean hasOffset =
                    !ConnectRecords.headers(runs.after.get(0).headers()).startsFile();
            return there(chain.subList(hasOffset ? 0 : onSource, chain.size()), false).stream()
                    .anyMatch(Link::removes);
        }

        private static List<Link> there(List<Link> links, boolean restarted) {
            return links.stream().filter(link -> link.isThere(restarted)).toList();
        }

        String written(FileAssembler.Gaps gaps, List<String> said) throws IOException {
            List<SinkRecord> all =
                    Stream.concat(before.stream(), after.stream()).toList();
            try {
                return HexFormat.of()
                        .formatHex(Pipeline.assemble(
                                all,
                                index -> index < before.size() ? sinkBefore : sinkAfter,
                                Conversion.NONE,
                                gaps,
                                said));
            } catch (UnwritableTextException e) {
                said.add(e.getMessage());
                return FAILS;
            }
        }
    }

    @Property(tries = 20_000, seed = "4", shrinking = ShrinkingMode.OFF)
    void anyChainOnEitherSideInEitherModeAcrossRestarts(@ForAll Random random) throws Exception {
        assertSameAsLibrary(Sample.any(random, false), random);
    }

    @Property(tries = 10_000, seed = "8", shrinking = ShrinkingMode.OFF)
    void anyChainUnderAStartPatternAnEscapeOrEdi(@ForAll Random random) throws Exception {
        assertSameAsLibrary(Sample.ofRecords(random), random);
    }

    private static void assertSameAsLibrary(Sample sample, Random random) throws IOException {
        List<String> logged = Logged.fromNow();
        long seed = random.nextLong();
        List<Change> changes = changes(seed, "é");
        List<Link> chain = IntStream.range(0, changes.size())
                .mapToObj(index -> new Link("t" + index, changes.get(index), null, Link.Life.ALWAYS))
                .toList();
        Runs runs =
                Runs.of(sample, random).keeping(Keep.of(sample.resolvedRule().whyEndingsMustStay() != null, false));

        Topic topic = Topic.of(sample, runs, chain, random.nextInt(chain.size() + 1), false);
        String written = topic.written(FileAssembler.Gaps.UNWANTED, new ArrayList<>());

        String expected = byLibrary(sample, changes);
        if (!written.equals(FAILS)
                && expected.equals(FAILS)
                && !sample.charset().newEncoder().canEncode('é')) {
            // A string takes text that the file's charset lacks, which is no fault once a later edit has taken it out.
            expected = byLibrary(sample, changes(seed, "z"));
        }
        assertThat(written).as("%s, %s, %s, %s", sample, chain, runs, logged).isEqualTo(expected);
    }

    @Property(tries = 40_000, seed = "5", shrinking = ShrinkingMode.OFF)
    @StatisticsReport(onFailureOnly = true)
    void withPredicatesAndAChangedConfigTheFileIsRightOrRejected(@ForAll Random random) throws Exception {
        Statistics.collect(rightOrRejected(random, false));
        Statistics.coverage(outcomes -> outcomes.check("right").percentage(share -> share > 80));
    }

    @Property(tries = 20_000, seed = "6", shrinking = ShrinkingMode.OFF)
    @StatisticsReport(onFailureOnly = true)
    void theFileIsRightOrRejectedWhenSeveralTransformsChangeAtOnce(@ForAll Random random) throws Exception {
        Statistics.collect(rightOrRejected(random, true));
        Statistics.coverage(outcomes -> outcomes.check("right").percentage(share -> share > 70));
    }

    @Property(tries = 20_000, seed = "7", shrinking = ShrinkingMode.OFF)
    @StatisticsReport(onFailureOnly = true)
    void theFileIsRightOrRejectedWhenDropLinesRemovesRecords(@ForAll Random random) throws Exception {
        Statistics.collect(rightOrRejectedWithRemove(random, random.nextInt(6) == 0));
        Statistics.coverage(outcomes -> outcomes.check("right").percentage(share -> share > 70));
    }

    /** Seeds of cases that the properties above meet only a few times in a million. */
    @Example
    void theFileIsRightOrRejectedInRareCases() throws Exception {
        for (long seed : List.of(3272796, 4397717, 4645759, 4652211, 5165035, 5290964, 5452156, 6183758, 6187892)) {
            assertThat(rightOrRejected(seeded(seed), false)).as("seed %d", seed).isIn("right", "rejected");
        }
        assertThat(rightOrRejected(seeded(13712190), false)).isEqualTo("warned"); // a Filter takes every line
        // In most of these, the chain changes when every record so far has been removed.
        for (long seed : List.of(
                17120340, 17195147, 17206471, 17269094, 17477068, 17516696, 17811720, 17863167, 17865410, 17866114,
                17903664, 20017126, 20305731, 20330314, 20355401, 20375573, 17118682, 17936358, 20289421, 33062378,
                36181800)) {
            assertThat(rightOrRejectedWithRemove(seeded(seed), false))
                    .as("seed %d", seed)
                    .isIn("right", "rejected");
        }
        for (long seed : List.of(22052148, 22075145, 22173397, 22180596)) { // the same, with a Filter
            assertThat(rightOrRejectedWithRemove(seeded(seed), true))
                    .as("seed %d", seed)
                    .isEqualTo("rejected");
        }
        // A stage is left inside a line, when the edits change their order there.
        assertThat(rightOrRejectedWithRemove(seeded(33155687), false)).isEqualTo("rejected");
    }

    static Random seeded(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    /**
     * Runs one random case, and fails unless the file equals the reference's or is rejected. A followed log is never
     * rejected, so its warning counts as a rejection. Two things may be warned of instead: a predicate that has one
     * result for lines that disagree, and a Filter that hides lines from an edit.
     */
    static String rightOrRejected(Random random, boolean changesMore) throws Exception {
        boolean filters = random.nextInt(6) == 0;
        Sample sample = Sample.any(random, filters);
        return outcome(random, sample, guarded(random, sample, filters, changesMore));
    }

    static String rightOrRejectedWithRemove(Random random, boolean filters) throws Exception {
        Sample sample = Sample.any(random, true);
        List<Link> chain;
        do {
            int chosen = random.nextInt();
            chain = guarded(random, sample, filters, random.nextInt(4) == 0).stream()
                    .map(link ->
                            link.change() == null || (chosen >> link.alias().hashCode() & 1) == 0
                                    ? link
                                    : link.removing())
                    .toList();
        } while (chain.stream().noneMatch(Link::removes));
        return outcome(random, sample, chain);
    }

    private static String outcome(Random random, Sample sample, List<Link> chain) throws Exception {
        List<String> logged = Logged.fromNow();
        boolean filters = chain.stream().anyMatch(link -> link.change() == null);
        boolean removes = chain.stream().anyMatch(Link::removes);
        Runs runs = Runs.of(sample, random);
        boolean followed = random.nextInt(4) == 0;
        List<String> sinkSaid = new ArrayList<>();

        Topic topic = Topic.of(sample, runs, chain, random.nextInt(chain.size() + 1), followed);
        String written =
                topic.written(filters || removes ? FileAssembler.Gaps.ALLOWED : FileAssembler.Gaps.UNWANTED, sinkSaid);

        List<String> expected = new ArrayList<>();
        for (long line : runs.restartLines(topic.before)) {
            for (List<Link> fillEmpty : choicesOfPrepends(chain)) {
                expected.add(byReference(() -> Reference.of(sample, chain, line, fillEmpty)));
            }
        }
        boolean severalLines = sample.recordOptions().blocks()
                || chain.stream().anyMatch(link -> link.change() != null && addsLines(link.change()));
        boolean filtersLate = filters && chain.get(0).change() != null;
        String outcome = "wrong";
        if (expected.contains(written)) {
            outcome = "right";
        } else if (written.equals(FAILS) || (followed && said(sinkSaid, "the followed file goes on, but"))) {
            outcome = "rejected";
        } else if (severalLines && said(logged, "several lines that disagree")) {
            outcome = "warned";
        } else if (filters && said(sinkSaid, "later transforms may not have seen them")) {
            outcome = "warned";
        } else if (filtersLate && (said(sinkSaid, "lines are missing") || said(logged, "cannot see the whole line"))) {
            outcome = "warned";
        } else if (followed && filters && said(logged, "cannot see the whole line")) {
            outcome = "rejected";
        }
        assertThat(outcome)
                .as(
                        "%s for %s: %s, %s, %s, followed %s, %s",
                        written, expected, sample, chain, runs, followed, sinkSaid)
                .isNotEqualTo("wrong");
        return outcome;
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
    private static List<Link> guarded(Random random, Sample sample, boolean filters, boolean changesMore) {
        List<Link> chain = new ArrayList<>();
        List<Change> changes =
                changes(random.nextLong(), sample.charset().newEncoder().canEncode('é') ? "é" : "z");
        int changed = random.nextInt(2 * changes.size());
        for (int index = 0; index < changes.size(); index++) {
            Change change = random.nextInt(4) == 0 ? changes.get(index).inverted() : changes.get(index);
            change = index > 0 && random.nextInt(8) == 0 ? pick(random, chain).change() : change;
            List<Link.Life> lives = List.of(Link.Life.ADDED, Link.Life.REMOVED, Link.Life.MOVED_FROM);
            boolean stays = index != changed && !(changesMore && random.nextBoolean());
            chain.add(new Link("t" + index, change, anyGuard(random), stays ? Link.Life.ALWAYS : pick(random, lives)));
        }
        for (Link old : List.copyOf(chain)) {
            if (old.life() == Link.Life.MOVED_FROM) {
                Link.Guard guard = random.nextBoolean() ? old.guard() : anyGuard(random);
                Link moved = new Link(old.alias(), old.change(), guard, Link.Life.MOVED_TO);
                chain.add(random.nextInt(chain.size() + 1), moved);
            }
        }
        if (filters) {
            int place = random.nextBoolean() ? 0 : random.nextInt(chain.size() + 1);
            chain.add(place, new Link("filter", null, Link.Guard.any(random, false), Link.Life.ALWAYS));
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
