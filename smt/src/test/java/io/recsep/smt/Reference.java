package io.recsep.smt;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitPlan;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a chain means, with no records: the file's whole lines go through the library's stages, and a predicate chooses
 * among the lines that reach it. A line number counts those lines, chosen or not, and any that a Filter took out. An
 * edit that is moved or renamed goes on with its count and its matches.
 */
final class Reference {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final LineWriter writer = new LineWriter(Conversion.NONE, out);
    private final Encoding encoding;
    private final SeparatorRule rule;
    private final List<Link> fillEmpty;
    private final List<Place> places = new ArrayList<>();
    private boolean restarted;
    private boolean wroteLine;

    private Reference(Encoding encoding, SeparatorRule rule, List<Link> fillEmpty) {
        this.encoding = encoding;
        this.rule = rule;
        this.fillEmpty = fillEmpty;
    }

    /**
     * @param restartLine the first line of the file that the changed config applies to
     * @param fillEmpty those that put their lines into a file that has none left. That is open where a predicate or the
     *     restart would decide by the first line.
     */
    static byte[] of(Sample sample, List<Link> chain, long restartLine, List<Link> fillEmpty) throws IOException {
        SplitPlan plan = sample.plan();
        int bom = plan.format().bomLength();
        Reference reference = new Reference(plan.format().encoding(), plan.rule(), fillEmpty);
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
            if (line >= restartLine) {
                reference.restart(restartLine);
            }
            first.accept(Piece.at(lines));
        }
        reference.restart(restartLine); // before the end marker, if not earlier
        for (Place place : places) {
            place.finish();
        }
        return reference.out.toByteArray();
    }

    private void restart(long line) {
        if (!restarted) {
            restarted = true;
            places.forEach(place -> place.restart(line));
        }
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
        private final EditStep step;
        private EditStage stage;
        private long count;
        private long filtered;
        private boolean missedLines;

        Place(Link link, PieceSink next) {
            this.link = link;
            this.next = next;
            this.step = link.change() == null ? null : link.change().step();
            this.stage = step == null ? null : step.start();
            if (stage != null) {
                stage.connect(encoding, next);
                stage.rule(rule);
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
                stage.linesSeen(count + (step.prepends() ? 0 : filtered));
                if (missedLines && wroteLine && stage.lastEnding() == null) {
                    stage.lastEnding(writer.defaultEnding());
                }
                stage.accept(line);
            } else {
                missedLines = true;
                next.accept(line);
            }
            count++;
        }

        /** An edit that is added goes by the file's numbers, unless one before it in the new chain has changed them. */
        void restart(long line) {
            if (stage == null || link.isThere(false)) {
                return;
            }
            Place old = earlierSelf();
            if (old != null) {
                stage = old.stage;
                stage.connect(encoding, next);
                count = old.count;
                filtered = old.filtered;
            } else if (!step.prepends()
                    && places.subList(0, places.indexOf(this)).stream().noneMatch(Place::hasRenumbered)) {
                count = line - 1;
                filtered = 0;
            }
        }

        /** The one with its alias, or else the only equal edit before the restart, if this is the only one after it. */
        private Place earlierSelf() {
            List<Place> equal = places.stream()
                    .filter(place ->
                            place.step != null && StepCodec.format(place.step).equals(StepCodec.format(step)))
                    .toList();
            return equal.stream()
                    .filter(place -> !place.link.isThere(true))
                    .filter(place -> equal.size() == 2 || place.link.alias().equals(link.alias()))
                    .findFirst()
                    .orElse(null);
        }

        private boolean hasRenumbered() {
            return step != null && step.renumbers() && link.isThere(true) && stage.hasEdited();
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
