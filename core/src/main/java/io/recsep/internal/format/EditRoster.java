package io.recsep.internal.format;

import io.recsep.internal.edit.EditFailedException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The transforms that a file's records have been through, and which of them left each note. */
final class EditRoster {
    static final String DAMAGED = "the saved state of the edits is damaged";

    private static final String TWINS =
            "the same edit is in the chain twice, and the sink cannot be sure which of the two"
                    + " line %d has been through, so it cannot keep their counts apart. Make them differ, as by (?:) at the end of a regex";

    private final List<KnownEdit> all = new ArrayList<>();
    private boolean saidTwins;

    /** In the order in which they were first met. */
    List<KnownEdit> all() {
        return all;
    }

    /** Returns the edit of each of a record's notes. One that is new has missed records, unless this is the first. */
    List<KnownEdit> identify(Tags tags, Arrival arrival) throws EditFailedException {
        List<KnownEdit> named = new ArrayList<>(tags.edits.size());
        for (EditName name : EditName.of(tags)) {
            KnownEdit edit = find(name);
            edit = edit == null ? moved(name, tags.tested) : edit;
            if (edit == null) {
                if (all.size() == 2 * EditNote.MAX_EDITS) {
                    throw new EditFailedException("its records name more than " + all.size() + " different edits");
                }
                edit = new KnownEdit(name);
                edit.bypassed = !arrival.startsOutput();
                all.add(edit);
            }
            edit.name = name;
            named.add(edit);
        }
        return named;
    }

    /**
     * Gives up two equal edits that count, if one may have taken the other's notes. With no predicate before them it only
     * warns: release 1.0.0 and Kafka's own predicates leave no trail, and their notes are right if the second is held back.
     */
    void checkTwins(List<KnownEdit> named, Tags tags, Doubts doubts) throws EditFailedException {
        for (KnownEdit edit : named) {
            for (KnownEdit twin : all) {
                if (edit.givenUp || !mayBeMixedUp(edit, twin)) {
                    continue;
                }
                if (edit.moved || twin.moved || edit.name.place().before() > 0) {
                    edit.givenUp = true;
                    twin.givenUp = true;
                    doubts.raise(TWINS.formatted(tags.line));
                } else if (!saidTwins) {
                    saidTwins = true;
                    doubts.observer().warning(TWINS.formatted(tags.line));
                }
            }
        }
    }

    private static boolean mayBeMixedUp(KnownEdit one, KnownEdit other) {
        if (one == other || !one.name.settings().equals(other.name.settings())) {
            return false;
        }
        boolean uneven = one.name.place().equals(other.name.place()) && (one.bypassed || other.bypassed);
        return (uneven || one.moved || other.moved) && (one.keepsCount() || other.keepsCount());
    }

    /** Finds an equal edit whose name is from before a predicate was added or removed, or from release 1.0.0. */
    private @Nullable KnownEdit moved(EditName name, PredicateTrail trail) {
        for (KnownEdit edit : all) {
            if (edit.name.settings().equals(name.settings()) && !trail.has(edit.name.place())) {
                // With no predicate before it, an edit is on every record, so no other can come in its place.
                edit.moved |= edit.name.place().before() > 0;
                return edit;
            }
        }
        return null;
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
