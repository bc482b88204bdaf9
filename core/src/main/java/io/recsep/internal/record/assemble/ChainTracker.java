package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.ChainSegment;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.record.edit.TransformChain.Member;
import io.recsep.internal.record.edit.TransformChain.Trait;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The chain that one file's records come through, the source's and then the sink's. When it changes in mid-file, the new
 * one applies from the next line, and an edit that is in both keeps its count. This class knows when that cannot be done.
 */
final class ChainTracker {
    /** Room for 250 transforms. A longer list counts as unknown, which keeps the checkpoint small. */
    private static final int MAX_LIST = 8_000;

    private static final String UNKNOWN = "";

    private static final String INSIDE_LINE = "when a part of that line had come";
    private static final String BEFORE_OUTPUT =
            "while the lines that a Splice puts before the first were still to come";
    private static final String COUNTED_AGAIN =
            "the transforms were changed in mid-file, and lines that were written under"
                    + " the old ones have come again in a record with new lines, which an edit may have misjudged";
    private static final String EQUAL_EDITS =
            "and they have the same edit twice, so it is not known which of the two has"
                    + " counted what. To tell them apart, make them differ, as by (?:) at the end of a regex";
    private static final String RENUMBERED = "so that an edit with line numbers has lost its count: it has a predicate,"
            + " and it no longer follows a transform that added or dropped lines";

    /** How far a file has got. */
    record FilePoint(long line, boolean atStart, boolean insideLine, boolean hasOutput, List<TrackedEdit> edits) {
        Stream<TrackedEdit> editsWith(String editHash) {
            return edits.stream().filter(edit -> edit.hash().equals(editHash));
        }
    }

    /** As in {@code recsep.chain}. Neither side's is known on records and checkpoints of release 1.0.0. */
    private String onSource = UNKNOWN;

    private String onSink = UNKNOWN;
    private TransformChain sinkChain = TransformChain.NONE;
    private TransformChain chain = TransformChain.NONE;

    /** The first line of the latest chain, or 0 if there has been only one. */
    private long changedAt;

    /** Whether one of the chains has had a Filter after an edit whose count it can spoil. */
    private boolean filtersLate;

    /** The settings of the edits that a change or a gap has cost their count. */
    private final Set<String> lost = new TreeSet<>();

    TransformChain chain() {
        return chain;
    }

    /** The same, with other transforms on the sink. */
    TransformChain chainWith(TransformChain sink) {
        return joined(onSource, unknownIfTooLong(sink.format()));
    }

    /** Tells whether {@link #chain} has both connectors' transforms. */
    boolean knowsBothSides() {
        return !onSource.isEmpty() && !onSink.isEmpty();
    }

    /**
     * Tells whether an edit can be the listed one with its settings. While the source's list is unknown, it may be the
     * source's instead. It must be, if the listed one follows a predicate and the name shows none.
     */
    boolean mayList(EditIdentity identity) {
        return knowsBothSides()
                || !identity.segment().equals(ChainSegment.FIRST)
                || !chain.upTo(identity.editHash()).has(Trait.TRAILED);
    }

    /** A task's settings can lag behind the transforms that Connect runs for it, as after a change while it is paused. */
    boolean hasEveryPredicateOf(RecordHeaders headers) {
        return headers.tested.tests().size()
                == chain.members().stream()
                        .filter(member -> member.has(Trait.TRAILED))
                        .count();
    }

    boolean filtersLate() {
        return filtersLate;
    }

    /** Takes in that the edits with these settings have lost their count. Returns false if that is known. */
    boolean markLost(String editHash) {
        return lost.size() < EditHeader.MAX_EDITS && lost.add(editHash);
    }

    boolean hasLost(String editHash) {
        return lost.contains(editHash);
    }

    /** Tells whether a record needs no {@link #update}, as nearly none does. */
    boolean isUnchanged(RecordHeaders headers, TransformChain sink) {
        return sink.equals(sinkChain)
                && !onSink.isEmpty()
                && sourceOf(headers).equals(onSource)
                && headers.line >= changedAt;
    }

    /** Takes in the chain of a record that is about to be written. */
    void update(RecordHeaders headers, TransformChain sink, FilePoint progress, DoubtHandler doubts)
            throws EditFailedException {
        String source = sourceOf(headers);
        String sinkList = unknownIfTooLong(sink.format());
        TransformChain old = joined(onSource.isEmpty() ? source : onSource, onSink.isEmpty() ? sinkList : onSink);
        onSource = source;
        onSink = sinkList;
        sinkChain = sink;
        chain = joined(source, sinkList);
        TransformChain early = chain.beforeFilter();
        filtersLate |= early.has(Trait.REMEMBERS_MATCHES)
                || (chain.has(Trait.NUMBERED)
                        && early.has(edit -> edit.has(Trait.RENUMBERS) && edit.has(Trait.GUARDED)));
        if (progress.atStart()) {
            return;
        }
        boolean changes = !old.equals(chain);
        changedAt = changes ? progress.line() : changedAt;
        String doubt = changes ? doubtOfChange(old, progress) : "";
        if (!doubt.isEmpty()) {
            doubts.raise("the transforms were changed at line " + progress.line() + ", " + doubt);
        } else if (headers.line < changedAt && chain.has(Member::usesEarlierLines)) {
            doubts.raise(COUNTED_AGAIN);
        }
    }

    /** Returns why the file may not come out as either chain would have it; empty if it will. */
    private String doubtOfChange(TransformChain old, FilePoint progress) {
        String doubt = "";
        for (Member edit : old.members()) {
            if (progress.editsWith(edit.editHash()).findAny().isPresent() && confusesEqualEdits(edit, old)) {
                doubt = EQUAL_EDITS;
            } else if (edit.has(Trait.NUMBERED) && losesNumbering(edit, old)) {
                doubt = RENUMBERED;
            } else {
                continue;
            }
            if (edit.keepsCount()) {
                markLost(edit.editHash());
            }
        }
        if (!doubt.isEmpty()) {
            return doubt;
        }
        boolean prependPending = !progress.hasOutput() && old.followedBy(chain).has(Trait.PREPENDS);
        return progress.insideLine() ? INSIDE_LINE : prependPending ? BEFORE_OUTPUT : "";
    }

    /** Tells whether an edit's memory could go to an equal one. An {@link EditIdentity} lasts while all before it stays. */
    private boolean confusesEqualEdits(Member edit, TransformChain old) {
        String editHash = edit.editHash();
        int now = chain.equalEdits(editHash).size();
        int then = old.equalEdits(editHash).size();
        if (now == 0 || (now == 1 && then == 1) || !edit.usesEarlierLines()) {
            return false;
        }
        return !chain.startsWith(old.upTo(editHash))
                || (now != then && old.upTo(editHash).has(Trait.TRAILED));
    }

    /**
     * Without one that was before it, an edit goes by the file's numbers, which are not its own. Its notes show that,
     * unless it misses records.
     */
    private boolean losesNumbering(Member edit, TransformChain old) {
        TransformChain before = chain.before(edit.editHash());
        return edit.has(Trait.GUARDED)
                && chain.lists(edit.editHash())
                && old.before(edit.editHash())
                        .has(other -> other.has(Trait.RENUMBERS) && !before.lists(other.editHash()));
    }

    /** A source that has named its chain once leaves the header out only when it has none. */
    private String sourceOf(RecordHeaders headers) {
        return !headers.chain.isEmpty()
                ? unknownIfTooLong(headers.chain)
                : onSource.isEmpty() ? UNKNOWN : TransformChain.NONE.format();
    }

    private static String unknownIfTooLong(String list) {
        return list.length() > MAX_LIST ? UNKNOWN : list;
    }

    /** A transform that moves from one connector to the other is another member, since its notes get another name. */
    private static TransformChain joined(String source, String sink) {
        return parse(source)
                .followedBy(new TransformChain(parse(sink).members().stream()
                        .map(member -> new Member(member.traits(), member.editHash(), "sink " + member.identity()))
                        .toList()));
    }

    private static TransformChain parse(String list) {
        return list.isEmpty() ? TransformChain.NONE : TransformChain.parse(list);
    }

    void save(DataOutput state) throws IOException {
        state.writeUTF(onSource);
        state.writeUTF(onSink);
        state.writeLong(changedAt);
        state.writeBoolean(filtersLate);
        state.writeByte(lost.size());
        for (String editHash : lost) {
            state.writeUTF(editHash);
        }
    }

    void restore(DataInput state) throws IOException {
        onSource = state.readUTF();
        onSink = state.readUTF();
        sinkChain = parse(onSink);
        chain = joined(onSource, onSink);
        changedAt = state.readLong();
        filtersLate = state.readBoolean();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            lost.add(state.readUTF());
        }
    }
}
