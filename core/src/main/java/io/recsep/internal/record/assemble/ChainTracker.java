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
 * Tracks the chain that one file's records come through: the source's transforms, then the sink's. If it changes in
 * mid-file, the new chain applies from the next line, and an edit that is in both keeps its count. This class raises a
 * doubt where that cannot work, as when the change comes between two parts of a line.
 */
final class ChainTracker {
    /** Room for 250 transforms. A longer list counts as unknown, which keeps the checkpoint small. */
    private static final int MAX_LIST = 8_000;

    private static final String UNKNOWN = "";

    private static final String INSIDE_LINE = "when a part of that line had come";
    private static final String BEFORE_OUTPUT =
            "while the lines that a Splice puts before the first were still to come";
    private static final String COUNTED_AGAIN = "the transforms were changed in mid-file, and lines that were written"
            + " under the old ones have come again in a record with new lines, which an edit may have misjudged";
    private static final String EQUAL_EDITS = "and they have the same edit twice, so it is not known which of the two"
            + " has counted what. To tell them apart, make them differ, as by (?:) at the end of a regex";
    private static final String RENUMBERED = "so that an edit with line numbers has lost its count: it has a predicate,"
            + " and it no longer follows a transform that added or dropped lines";

    /** How far a file has been written, and the edits that its records have been through. */
    record FilePoint(long line, boolean atStart, boolean insideLine, boolean hasOutput, List<TrackedEdit> edits) {
        Stream<TrackedEdit> editsWith(String editHash) {
            return edits.stream().filter(edit -> edit.hash().equals(editHash));
        }
    }

    /** Each side's chain, as in {@code recsep.chain}. Records and checkpoints of release 1.0.0 have neither. */
    private String onSource = UNKNOWN;

    private String onSink = UNKNOWN;
    private TransformChain sinkChain = TransformChain.NONE;
    private TransformChain chain = TransformChain.NONE;

    /** The first line of the latest chain, or 0 if there has been only one. */
    private long changedAt;

    /** Whether any chain so far had a Filter after an edit whose count it can spoil by removing records. */
    private boolean filtersLate;

    /** The hashes of the edits that have lost their count through a chain change or a gap. */
    private final Set<String> lost = new TreeSet<>();

    TransformChain chain() {
        return chain;
    }

    /** The chain as it would be with these transforms on the sink. */
    TransformChain chainWith(TransformChain sink) {
        return joined(onSource, unknownIfTooLong(sink.format()));
    }

    /** Tells whether {@link #chain} has both connectors' transforms. */
    boolean knowsBothSides() {
        return !onSource.isEmpty() && !onSink.isEmpty();
    }

    /**
     * Tells whether an edit can be the chain's member with its hash. While the source's chain is unknown, it may be an
     * equal edit on the source instead. It must be, if the member follows a predicate and the identity shows none.
     */
    boolean mayList(EditIdentity identity) {
        return knowsBothSides()
                || !identity.segment().equals(ChainSegment.FIRST)
                || !chain.upTo(identity.editHash()).has(Trait.RECSEP_PREDICATE);
    }

    /** False if the chain is stale: after a change while a task is paused, Connect can run newer transforms. */
    boolean hasEveryPredicateOf(RecordHeaders headers) {
        return headers.tested.tests().size()
                == chain.members().stream()
                        .filter(member -> member.has(Trait.RECSEP_PREDICATE))
                        .count();
    }

    boolean filtersLate() {
        return filtersLate;
    }

    /** Records that the edits with this hash have lost their count. Returns true if that is newly recorded. */
    boolean markLost(String editHash) {
        return lost.size() < EditHeader.MAX_EDITS && lost.add(editHash);
    }

    boolean hasLost(String editHash) {
        return lost.contains(editHash);
    }

    /** Tells whether {@link #update} can be skipped for a record, as it nearly always can. */
    boolean isUnchanged(RecordHeaders headers, TransformChain sink) {
        return sink.equals(sinkChain)
                && !onSink.isEmpty()
                && sourceOf(headers).equals(onSource)
                && headers.line >= changedAt;
    }

    /** Adopts the chain of a record that is about to be written, and raises a doubt if the change is unsafe. */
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
                        && early.has(edit -> edit.has(Trait.RENUMBERS) && edit.has(Trait.HAS_PREDICATE)));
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

    /** Returns why the change may give a result that neither chain would give, or the empty string if it is safe. */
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

    /** Tells whether an edit's state could go to an equal edit, as a change earlier in the chain shifts identities. */
    private boolean confusesEqualEdits(Member edit, TransformChain old) {
        String editHash = edit.editHash();
        int now = chain.equalEdits(editHash).size();
        int then = old.equalEdits(editHash).size();
        if (now == 0 || (now == 1 && then == 1) || !edit.usesEarlierLines()) {
            return false;
        }
        return !chain.startsWith(old.upTo(editHash))
                || (now != then && old.upTo(editHash).has(Trait.RECSEP_PREDICATE));
    }

    /**
     * Tells whether an edit under a predicate no longer follows a transform that renumbered. It then goes by the file's
     * numbers, which differ from its count. For an edit that gets every record, the edit headers show that anyway.
     */
    private boolean losesNumbering(Member edit, TransformChain old) {
        TransformChain before = chain.before(edit.editHash());
        return edit.has(Trait.HAS_PREDICATE)
                && chain.lists(edit.editHash())
                && old.before(edit.editHash())
                        .has(other -> other.has(Trait.RENUMBERS) && !before.lists(other.editHash()));
    }

    /** Once a source has sent {@code recsep.chain}, a record without that header means an empty chain. */
    private String sourceOf(RecordHeaders headers) {
        return !headers.chain.isEmpty()
                ? unknownIfTooLong(headers.chain)
                : onSource.isEmpty() ? UNKNOWN : TransformChain.NONE.format();
    }

    private static String unknownIfTooLong(String list) {
        return list.length() > MAX_LIST ? UNKNOWN : list;
    }

    /** A transform that moves to the other connector counts as a new member, since its {@link EditIdentity} changes. */
    private static TransformChain joined(String source, String sink) {
        List<Member> onSink = TransformChain.parse(sink).members().stream()
                .map(member -> new Member(member.traits(), member.editHash(), "sink " + member.identity()))
                .toList();
        return TransformChain.parse(source).followedBy(new TransformChain(onSink));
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
        sinkChain = TransformChain.parse(onSink);
        chain = joined(onSource, onSink);
        changedAt = state.readLong();
        filtersLate = state.readBoolean();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            lost.add(state.readUTF());
        }
    }
}
