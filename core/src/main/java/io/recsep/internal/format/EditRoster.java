package io.recsep.internal.format;

import io.recsep.internal.edit.EditFailedException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transforms that a file's records have been through, and which of them left each note. */
final class EditRoster {
    static final String DAMAGED = "the saved state of the edits is damaged";

    private static final String TWINS =
            "the same edit is in the chain twice, and the sink cannot be sure which of the two"
                    + " line %d has been through. Make them differ, as by (?:) at the end of a regex";

    private final List<KnownEdit> all = new ArrayList<>();
    private boolean saidTwins;

    /** In the order in which they were first met. */
    List<KnownEdit> all() {
        return all;
    }

    /** Returns the edit of each of a record's notes. One that is new has missed records, unless this is the first. */
    List<KnownEdit> identify(Tags tags, Arrival arrival, ChainWatch watch, LineObserver observer)
            throws EditFailedException {
        List<EditName> names = EditName.of(tags);
        List<KnownEdit> named = new ArrayList<>(names.size());
        for (EditName name : names) {
            KnownEdit edit = find(name);
            if (edit == null) {
                edit = renamed(name, names, watch.chain());
                if (edit == null) {
                    edit = add(name, arrival, watch);
                } else if (edit.listed && edit.keepsCount() && !watch.hasEveryPredicateOf(tags)) {
                    warnOfTwins(tags, observer); // the list may lack an equal edit too
                }
                edit.name = name;
            }
            edit.listed = edit.listed || (watch.mayList(name) && isOnlyOne(name.settings(), watch.chain()));
            named.add(edit);
        }
        return named;
    }

    private boolean isOnlyOne(String settings, Chain chain) {
        return chain.equalEdits(settings).size() == 1 && withSettings(settings).size() == 1;
    }

    /**
     * Finds the edit that had another name on earlier records. Release 1.0.0 left predicates out of names. Otherwise, if
     * all listed edits with these settings have been met, this is one of them, and the chain has changed before it.
     */
    private @Nullable KnownEdit renamed(EditName name, List<EditName> names, Chain chain) {
        List<KnownEdit> met = withSettings(name.settings());
        int listed = chain.equalEdits(name.settings()).size();
        return Stream.concat(
                        met.stream().filter(KnownEdit::isUntraced),
                        met.stream().filter(edit -> listed > 0 && met.size() >= listed))
                .filter(edit -> !names.contains(edit.name))
                .findFirst()
                .orElse(null);
    }

    private KnownEdit add(EditName name, Arrival arrival, ChainWatch watch) throws EditFailedException {
        if (all.size() == 2 * EditNote.MAX_EDITS) {
            throw new EditFailedException("its records name more than " + all.size() + " different edits");
        }
        KnownEdit edit = new KnownEdit(name);
        edit.bypassed = !arrival.startsOutput();
        edit.idle = true;
        List<KnownEdit> equal = withSettings(name.settings());
        edit.listed = watch.mayList(name)
                && equal.size() < watch.chain().equalEdits(name.settings()).size();
        if (!edit.listed && !watch.isWhole()) {
            equal.forEach(twin -> twin.listed = false); // it may be the one in the connector that has no list
        }
        all.add(edit);
        return edit;
    }

    /** Forgets the edits that have left the chain, so that one that comes back is new. */
    void keepOnly(Chain chain) {
        all.removeIf(edit -> edit.listed && !chain.lists(edit.name.settings()));
        all.forEach(edit -> edit.followers = stillKnown(edit.followers));
    }

    List<KnownEdit> stillKnown(List<KnownEdit> edits) {
        return edits.stream().filter(all::contains).toList();
    }

    /** Warns of equal edits that may get different records with no trail, as under another's predicate or from 1.0.0. */
    void checkTwins(List<KnownEdit> named, Tags tags, Chain chain, LineObserver observer) {
        if (!chain.has(Chain.Trait.UNTRACED) && all.stream().allMatch(edit -> edit.listed)) {
            return;
        }
        for (KnownEdit edit : named) {
            if (saidTwins || !(edit.keepsCount() || edit.addsLines())) {
                continue;
            }
            Chain listed = chain.equalEdits(edit.name.settings());
            List<KnownEdit> met = withSettings(edit.name.settings());
            boolean untraced = listed.has(Chain.Trait.UNTRACED) || met.stream().anyMatch(twin -> !twin.listed);
            boolean parted = (listed.size() > 1 && listed.has(Chain.Trait.GUARDED))
                    || (met.size() > 1 && met.stream().anyMatch(twin -> twin.bypassed));
            if (untraced && parted) {
                warnOfTwins(tags, observer);
            }
        }
    }

    private void warnOfTwins(Tags tags, LineObserver observer) {
        if (!saidTwins) {
            saidTwins = true;
            observer.warning(TWINS.formatted(tags.line));
        }
    }

    private List<KnownEdit> withSettings(String settings) {
        return all.stream()
                .filter(edit -> edit.name.settings().equals(settings))
                .toList();
    }

    private @Nullable KnownEdit find(EditName name) {
        for (KnownEdit edit : all) {
            if (edit.name.equals(name)) {
                return edit;
            }
        }
        return null;
    }

    static void saveNames(List<KnownEdit> edits, DataOutput state) throws IOException {
        state.writeByte(edits.size());
        for (KnownEdit edit : edits) {
            state.writeUTF(edit.name.format());
        }
    }

    static List<EditName> restoreNames(DataInput state) throws IOException {
        List<EditName> names = new ArrayList<>();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            names.add(EditName.parse(state.readUTF()));
        }
        return names;
    }

    List<KnownEdit> withNames(List<EditName> names) throws IOException {
        List<KnownEdit> edits = new ArrayList<>();
        for (EditName name : names) {
            KnownEdit edit = find(name);
            if (edit == null) {
                throw new IOException(DAMAGED);
            }
            edits.add(edit);
        }
        return edits;
    }

    void save(DataOutput state) throws IOException {
        state.writeByte(all.size());
        for (KnownEdit edit : all) {
            edit.save(state);
            saveNames(edit.followers, state);
        }
    }

    void restore(DataInput state, boolean secondForm) throws IOException {
        List<List<EditName>> followers = new ArrayList<>();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            all.add(KnownEdit.restore(state, secondForm));
            followers.add(secondForm ? restoreNames(state) : List.of());
        }
        for (int index = 0; index < all.size(); index++) {
            all.get(index).followers = withNames(followers.get(index));
        }
    }
}
