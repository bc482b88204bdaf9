package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.record.edit.TransformChain.Trait;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The edits that a file's records have been through. Finds the {@link TrackedEdit} that each edit header means. */
final class EditRegistry {
    static final String DAMAGED = "the saved state of the edits is damaged";

    private static final String EQUAL_EDITS = "the same edit is in the chain twice, and the sink cannot be sure which"
            + " of the two line %d has been through. Make them differ, as by (?:) at the end of a regex";

    /** In the order in which they were first seen. */
    final List<TrackedEdit> all = new ArrayList<>();

    private boolean warned;

    /** Returns the edit for each edit header. One that first appears in mid-file is added as bypassed. */
    List<TrackedEdit> identify(RecordHeaders headers, RecordArrival arrival, ChainTracker chains, LineObserver observer)
            throws EditFailedException {
        List<EditIdentity> identities = EditIdentity.of(headers);
        List<TrackedEdit> onRecord = new ArrayList<>(identities.size());
        for (EditIdentity identity : identities) {
            TrackedEdit edit = find(identity);
            if (edit == null) {
                edit = findReidentified(identity, identities, chains.chain());
                if (edit == null) {
                    edit = add(identity, arrival, chains);
                } else if (edit.listed && edit.keepsCount() && !chains.hasEveryPredicateOf(headers)) {
                    warnOfEqualEdits(headers, observer); // a stale chain may lack an equal edit too
                }
                edit.identity = identity;
            }
            edit.listed = edit.listed || (chains.mayList(identity) && isOnlyOne(identity.editHash(), chains.chain()));
            onRecord.add(edit);
        }
        return onRecord;
    }

    private boolean isOnlyOne(String editHash, TransformChain chain) {
        return chain.equalEdits(editHash).size() == 1 && withHash(editHash).size() == 1;
    }

    /**
     * Finds an edit that had another identity on earlier records. That happens after an upgrade, since release 1.0.0
     * left predicates out of identities. It also happens when the chain changes before the edit: if all listed edits
     * with this hash have been seen, the new identity must be one of them.
     */
    private @Nullable TrackedEdit findReidentified(
            EditIdentity identity, List<EditIdentity> identities, TransformChain chain) {
        List<TrackedEdit> seen = withHash(identity.editHash());
        int listed = chain.equalEdits(identity.editHash()).size();
        return Stream.concat(
                        seen.stream().filter(TrackedEdit::isUntraced),
                        seen.stream().filter(edit -> listed > 0 && seen.size() >= listed))
                .filter(edit -> !identities.contains(edit.identity))
                .findFirst()
                .orElse(null);
    }

    private TrackedEdit add(EditIdentity identity, RecordArrival arrival, ChainTracker chains)
            throws EditFailedException {
        if (all.size() == 2 * EditHeader.MAX_EDITS) {
            throw new EditFailedException("its records name more than " + all.size() + " different edits");
        }
        TrackedEdit edit = new TrackedEdit(identity);
        edit.bypassed = !arrival.startsOutput();
        edit.changedNothing = true;
        List<TrackedEdit> equal = withHash(identity.editHash());
        edit.listed = chains.mayList(identity)
                && equal.size() < chains.chain().equalEdits(identity.editHash()).size();
        if (!edit.listed && !chains.knowsBothSides()) {
            equal.forEach(other -> other.listed = false); // any of them may be the one in the unknown chain
        }
        all.add(edit);
        return edit;
    }

    /** Forgets the edits that have left the chain, so that one that comes back is new. */
    void keepOnly(TransformChain chain) {
        all.removeIf(edit -> edit.listed && !chain.lists(edit.hash()));
        all.forEach(edit -> edit.followers = stillKnown(edit.followers));
    }

    List<TrackedEdit> stillKnown(List<TrackedEdit> edits) {
        return edits.stream().filter(all::contains).toList();
    }

    /** Warns of equal edits that a predicate may separate without a sign: another maker's, or one of release 1.0.0. */
    void checkEqualEdits(
            List<TrackedEdit> onRecord, RecordHeaders headers, TransformChain chain, LineObserver observer) {
        if (!chain.has(Trait.OPAQUE) && all.stream().allMatch(edit -> edit.listed)) {
            return;
        }
        for (TrackedEdit edit : onRecord) {
            if (warned || !(edit.keepsCount() || edit.addsLines())) {
                continue;
            }
            TransformChain listed = chain.equalEdits(edit.hash());
            List<TrackedEdit> seen = withHash(edit.hash());
            boolean untraced = listed.has(Trait.OPAQUE) || seen.stream().anyMatch(other -> !other.listed);
            boolean mayDiverge = (listed.size() > 1 && listed.has(Trait.HAS_PREDICATE))
                    || (seen.size() > 1 && seen.stream().anyMatch(other -> other.bypassed));
            if (untraced && mayDiverge) {
                warnOfEqualEdits(headers, observer);
            }
        }
    }

    private void warnOfEqualEdits(RecordHeaders headers, LineObserver observer) {
        if (!warned) {
            warned = true;
            observer.warning(EQUAL_EDITS.formatted(headers.line));
        }
    }

    private List<TrackedEdit> withHash(String editHash) {
        return all.stream().filter(edit -> edit.hash().equals(editHash)).toList();
    }

    private @Nullable TrackedEdit find(EditIdentity identity) {
        for (TrackedEdit edit : all) {
            if (edit.identity.equals(identity)) {
                return edit;
            }
        }
        return null;
    }

    static void saveIdentities(List<TrackedEdit> edits, DataOutput state) throws IOException {
        state.writeByte(edits.size());
        for (TrackedEdit edit : edits) {
            state.writeUTF(edit.identity.format());
        }
    }

    static List<EditIdentity> restoreIdentities(DataInput state) throws IOException {
        List<EditIdentity> identities = new ArrayList<>();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            identities.add(EditIdentity.parse(state.readUTF()));
        }
        return identities;
    }

    List<TrackedEdit> withIdentities(List<EditIdentity> identities) throws IOException {
        List<TrackedEdit> edits = new ArrayList<>();
        for (EditIdentity identity : identities) {
            TrackedEdit edit = find(identity);
            if (edit == null) {
                throw new IOException(DAMAGED);
            }
            edits.add(edit);
        }
        return edits;
    }

    void save(DataOutput state) throws IOException {
        state.writeByte(all.size());
        for (TrackedEdit edit : all) {
            edit.save(state);
            saveIdentities(edit.followers, state);
        }
    }

    void restore(DataInput state, boolean extended) throws IOException {
        List<List<EditIdentity>> followers = new ArrayList<>();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            all.add(TrackedEdit.restore(state, extended));
            followers.add(extended ? restoreIdentities(state) : List.of());
        }
        for (int index = 0; index < all.size(); index++) {
            all.get(index).followers = withIdentities(followers.get(index));
        }
    }
}
