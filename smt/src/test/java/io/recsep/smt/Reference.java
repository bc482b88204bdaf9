package io.recsep.smt;

import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.edit.Stage;
import io.recsep.internal.edit.Step;
import io.recsep.internal.format.CutPlan;
import io.recsep.internal.scan.LineScanner;
import io.recsep.internal.text.Encoding;
import io.recsep.internal.write.Conversion;
import io.recsep.internal.write.LineWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a chain means, with no records: the file's whole lines go through the library's stages, and a predicate chooses
 * among the lines that reach it. A line number counts those lines, chosen or not, and any that a Filter took out.
 */
final class Reference {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final LineWriter writer = new LineWriter(Conversion.NONE, out);
    private final Encoding encoding;
    private final List<Link> fillEmpty;
    private final List<Integer> starts = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final Mode mode;
    private boolean restarted;
    private boolean wroteLine;
    private boolean bothWentOn;

    private enum Mode {
        PLAIN,
        COUNTS_ON,
        HANDS_OVER,
        STOPS_AT_RESTART
    }

    private Reference(Encoding encoding, List<Link> fillEmpty, Mode mode) {
        this.mode = mode;
        this.encoding = encoding;
        this.fillEmpty = fillEmpty;
    }

    /**
     * @param restartLine the first line of the file that the changed config applies to
     * @param fillEmpty those that put their lines into a file that has none left. That is open where a predicate or the
     *     restart would decide by the first line.
     */
    static byte[] of(Sample sample, List<Link> chain, long restartLine, List<Link> fillEmpty) throws IOException {
        return run(sample, chain, restartLine, fillEmpty, Mode.PLAIN).out.toByteArray();
    }

    /** The same, if an edit that was moved counts its lines on, and does not go by the numbers of its new place. */
    static byte[] countedOn(Sample sample, List<Link> chain, long restartLine) throws IOException {
        return run(sample, chain, restartLine, List.of(), Mode.COUNTS_ON).out.toByteArray();
    }

    /**
     * Connect does not tell a transform its alias. So if one of two equal edits has had lines only before the config was
     * changed, and the other only after, that is the same as one edit whose predicate was changed, and it counts on.
     */
    static byte[] handedOver(Sample sample, List<Link> chain, long restartLine) throws IOException {
        Reference reference = run(sample, chain, restartLine, List.of(), Mode.HANDS_OVER);
        return reference.bothWentOn ? of(sample, chain, restartLine, List.of()) : reference.out.toByteArray();
    }

    /** The file if the changed config is sent the file from its start, and so counts and matches from there. */
    static byte[] resent(Sample sample, List<Link> chain, long restartLine) throws IOException {
        Reference old = run(sample, chain, restartLine, List.of(), Mode.STOPS_AT_RESTART);
        Reference changed = run(sample, chain, 1, List.of(), Mode.PLAIN);
        int from = changed.startOf(restartLine);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(old.out.toByteArray(), 0, old.startOf(restartLine));
        file.write(changed.out.toByteArray(), from, changed.out.size() - from);
        return file.toByteArray();
    }

    private int startOf(long line) {
        return line <= starts.size() ? starts.get((int) line - 1) : out.size();
    }

    private static Reference run(Sample sample, List<Link> chain, long restartLine, List<Link> fillEmpty, Mode mode)
            throws IOException {
        CutPlan plan = sample.plan();
        int bom = plan.content().bomLength();
        Reference reference = new Reference(plan.content().encoding(), fillEmpty, mode);
        reference.writer.source(reference.encoding);
        reference.writer.begin(bom > 0);
        List<Place> places = reference.places;
        PieceSink first = reference::write;
        for (int index = chain.size() - 1; index >= 0; index--) {
            places.add(0, reference.new Place(chain.get(index), first));
            first = places.get(0);
        }
        byte[] text = Arrays.copyOfRange(sample.file(), bom, sample.file().length);
        LineScanner lines = LineScanner.of(text, reference.encoding, plan.rule());
        reference.restarted = restartLine <= 1;
        for (long line = 1; lines.next(Integer.MAX_VALUE - 1); line++) {
            reference.restarted = line >= restartLine;
            reference.starts.add(reference.out.size());
            if (reference.restarted && mode == Mode.STOPS_AT_RESTART) {
                return reference;
            }
            first.accept(Piece.at(lines));
        }
        for (Place place : places) {
            place.finish();
        }
        return reference;
    }

    private void write(Piece line) throws IOException {
        wroteLine |= isLine(line);
        line.writeTo(writer);
    }

    private static boolean isLine(Piece piece) {
        return piece.length > 0 || piece.terminated();
    }

    private final class Place implements PieceSink {
        private final Link link;
        private final PieceSink next;
        private final Step step;
        private Stage stage;
        private long count;
        private long countAtRestart;
        private boolean hadLines;
        private boolean hadLinesSinceRestart;
        private boolean gaveState;
        private long filtered;
        private boolean missedLines;

        Place(Link link, PieceSink next) {
            this.link = link;
            this.next = next;
            this.step = link.change() == null ? null : link.change().step();
            this.stage = step == null ? null : step.start();
            if (stage != null) {
                stage.connect(encoding, next);
            }
        }

        @Override
        public void accept(Piece line) throws IOException {
            if (!isLine(line)) {
                return;
            }
            boolean chosen = link.isThere(restarted)
                    && (link.guard() == null || link.guard().chooses(line, encoding));
            if (chosen && link.change() == null) {
                places.subList(places.indexOf(this), places.size()).forEach(place -> place.filtered++);
            } else if (chosen && stage != null) {
                if (restarted && !hadLines) {
                    Stream.concat(
                                    places.stream().filter(this::couldBe),
                                    places.stream().filter(this::was))
                            .findFirst()
                            .ifPresent(this::takeOver);
                }
                hadLines = true;
                hadLinesSinceRestart |= restarted;
                bothWentOn |= gaveState;
                stage.linesSeen(count + (step.prepends() ? 0 : filtered));
                if (missedLines && wroteLine && stage.lastEnding() == null) {
                    stage.lastEnding(writer.usualEnding());
                }
                stage.accept(line);
            } else {
                missedLines = true;
                next.accept(line);
            }
            count++;
            countAtRestart = restarted ? countAtRestart : count;
        }

        private boolean was(Place other) {
            return link.life() == Link.Life.MOVED_TO && other.link.life() == Link.Life.MOVED_FROM;
        }

        private boolean couldBe(Place other) {
            return mode == Mode.HANDS_OVER
                    && other.hadLines
                    && !other.hadLinesSinceRestart
                    && String.valueOf(other.link.change()).equals(link.change().toString())
                    && places.stream().anyMatch(place -> place.link.life() != Link.Life.ALWAYS);
        }

        private void takeOver(Place other) {
            stage = other.stage;
            stage.connect(encoding, next);
            count += mode != Mode.PLAIN ? other.countAtRestart - countAtRestart : 0;
            other.stage = step.start();
            other.stage.connect(encoding, other.next);
            other.gaveState = true;
        }

        void finish() throws IOException {
            boolean always = link.guard() == null && link.life() == Link.Life.ALWAYS;
            if (stage != null
                    && (step.prepends()
                            ? count == 0 && (always || fillEmpty.contains(link))
                            : always && filtered == 0)) {
                stage.finish();
            }
        }
    }
}
