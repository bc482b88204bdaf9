package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transforms that a file's records have been through, and which of them left each note. */
final class EditRegistry {
    static final String DAMAGED = "the saved state of the edits is damaged";

    private static final String TWINS =
            "the same edit is in the chain twice, and the sink cannot be sure which of the two"
                    + " line %d has been through. Make them differ, as by (?:) at the end of a regex";

    private final List<TrackedEdit> all = new ArrayList<>();
    private boolean saidTwins;

    /** In the order in which they were first met. */
    List<TrackedEdit> all() {
        return all;
    }

    /** Returns the edit of each of a record's notes. One that is new has missed records, unless this is the first. */
    List<TrackedEdit> identify(RecordHeaders headers, RecordArrival arrival, ChainTracker watch, LineObserver observer)
            throws EditFailedException {
        List<EditIdentity> names = EditIdentity.of(headers);
        List<TrackedEdit> named = new ArrayList<>(names.size());
        for (EditIdentity name : names) {
            TrackedEdit edit = find(name);
            if (edit == null) {
                edit = renamed(name, names, watch.chain());
                if (edit == null) {
                    edit = add(name, arrival, watch);
                } else if (edit.listed && edit.keepsCount() && !watch.hasEveryPredicateOf(headers)) {
                    warnOfTwins(headers, observer); // the list may lack an equal edit too
                }
                edit.name = name;
            }
            edit.listed = edit.listed || (watch.mayList(name) && isOnlyOne(name.settings(), watch.chain()));
            named.add(edit);
        }
        return named;
    }

    private boolean isOnlyOne(String settings, TransformChain chain) {
        return chain.equalEdits(settings).size() == 1 && withSettings(settings).size() == 1;
    }

    /**
     * Finds the edit that had another name on earlier records. Release 1.0.0 left predicates out of names. Otherwise, if
     * all listed edits with these settings have been met, this is one of them, and the chain has changed before it.
     */
    private @Nullable TrackedEdit renamed(EditIdentity name, List<EditIdentity> names, TransformChain chain) {
        List<TrackedEdit> met = withSettings(name.settings());
        int listed = chain.equalEdits(name.settings()).size();
        return Stream.concat(
                        met.stream().filter(TrackedEdit::isUntraced),
                        met.stream().filter(edit -> listed > 0 && met.size() >= listed))
                .filter(edit -> !names.contains(edit.name))
                .findFirst()
                .orElse(null);
    }

    private TrackedEdit add(EditIdentity name, RecordArrival arrival, ChainTracker watch) throws EditFailedException {
        if (all.size() == 2 * EditHeader.MAX_EDITS) {
            throw new EditFailedException("its records name more than " + all.size() + " different edits");
        }
        TrackedEdit edit = new TrackedEdit(name);
        edit.bypassed = !arrival.startsOutput();
        edit.idle = true;
        List<TrackedEdit> equal = withSettings(name.settings());
        edit.listed = watch.mayList(name)
                && equal.size() < watch.chain().equalEdits(name.settings()).size();
        if (!edit.listed && !watch.isWhole()) {
            equal.forEach(twin -> twin.listed = false); // it may be the one in the connector that has no list
        }
        all.add(edit);
        return edit;
    }

    /** Forgets the edits that have left the chain, so that one that comes back is new. */
    void keepOnly(TransformChain chain) {
        all.removeIf(edit -> edit.listed && !chain.lists(edit.name.settings()));
        all.forEach(edit -> edit.followers = stillKnown(edit.followers));
    }

    List<TrackedEdit> stillKnown(List<TrackedEdit> edits) {
        return edits.stream().filter(all::contains).toList();
    }

    /** Warns of equal edits that may get different records with no trail, as under another's predicate or from 1.0.0. */
    void checkTwins(List<TrackedEdit> named, RecordHeaders headers, TransformChain chain, LineObserver observer) {
        if (!chain.has(TransformChain.Trait.UNTRACED) && all.stream().allMatch(edit -> edit.listed)) {
            return;
        }
        for (TrackedEdit edit : named) {
            if (saidTwins || !(edit.keepsCount() || edit.addsLines())) {
                continue;
            }
            TransformChain listed = chain.equalEdits(edit.name.settings());
            List<TrackedEdit> met = withSettings(edit.name.settings());
            boolean untraced =
                    listed.has(TransformChain.Trait.UNTRACED) || met.stream().anyMatch(twin -> !twin.listed);
            boolean parted = (listed.size() > 1 && listed.has(TransformChain.Trait.GUARDED))
                    || (met.size() > 1 && met.stream().anyMatch(twin -> twin.bypassed));
            if (untraced && parted) {
                warnOfTwins(headers, observer);
            }
        }
    }

    private void warnOfTwins(RecordHeaders headers, LineObserver observer) {
        if (!saidTwins) {
            saidTwins = true;
            observer.warning(TWINS.formatted(headers.line));
        }
    }

    private List<TrackedEdit> withSettings(String settings) {
        return all.stream()
                .filter(edit -> edit.name.settings().equals(settings))
                .toList();
    }

    private @Nullable TrackedEdit find(EditIdentity name) {
        for (TrackedEdit edit : all) {
            if (edit.name.equals(name)) {
                return edit;
            }
        }
        return null;
    }

    static void saveNames(List<TrackedEdit> edits, DataOutput state) throws IOException {
        state.writeByte(edits.size());
        for (TrackedEdit edit : edits) {
            state.writeUTF(edit.name.format());
        }
    }

    static List<EditIdentity> restoreNames(DataInput state) throws IOException {
        List<EditIdentity> names = new ArrayList<>();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            names.add(EditIdentity.parse(state.readUTF()));
        }
        return names;
    }

    List<TrackedEdit> withNames(List<EditIdentity> names) throws IOException {
        List<TrackedEdit> edits = new ArrayList<>();
        for (EditIdentity name : names) {
            TrackedEdit edit = find(name);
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
            saveNames(edit.followers, state);
        }
    }

    void restore(DataInput state, boolean secondForm) throws IOException {
        List<List<EditIdentity>> followers = new ArrayList<>();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            all.add(TrackedEdit.restore(state, secondForm));
            followers.add(secondForm ? restoreNames(state) : List.of());
        }
        for (int index = 0; index < all.size(); index++) {
            all.get(index).followers = withNames(followers.get(index));
        }
    }
}
