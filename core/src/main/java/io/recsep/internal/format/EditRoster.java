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
            "the same edit is in the chain twice, or was moved, and the sink cannot be sure which of the two"
                    + " line %d has been through%s. Make them differ, as by (?:) at the end of a regex";

    private static final String MOVED_OR_TWIN =
            "at line %d an edit that counts lines or matches is at another place in the"
                    + " chain than before. Either it was moved in mid-file, or the chain has it twice; then make the two differ, as by"
                    + " (?:) at the end of a regex";

    private final List<KnownEdit> all = new ArrayList<>();
    private boolean saidTwins;
    private boolean saidMoved;
    private boolean saidRefused;

    /** In the order in which they were first met. */
    List<KnownEdit> all() {
        return all;
    }

    /** Returns the edit of each of a record's notes. One that is new has missed records, unless this is the first. */
    List<KnownEdit> identify(Tags tags, Arrival arrival, Doubts doubts) throws EditFailedException {
        List<EditName> names = EditName.of(tags);
        List<KnownEdit> named = new ArrayList<>(names.size());
        for (EditName name : names) {
            KnownEdit edit = find(name);
            edit = edit == null ? moved(name, names, tags, doubts) : edit;
            if (edit == null) {
                if (all.size() == 2 * EditNote.MAX_EDITS) {
                    throw new EditFailedException("its records name more than " + all.size() + " different edits");
                }
                edit = new KnownEdit(name);
                edit.bypassed = !arrival.startsOutput();
                edit.idle = true;
                all.add(edit);
            }
            edit.name = name;
            named.add(edit);
        }
        return named;
    }

    /**
     * Finds an equal edit that the record does not name, and that may be this one under an earlier name. The chain has
     * surely changed if it has another number of predicates, as it also has after release 1.0.0. It probably has if an
     * edit has come or gone before the first predicate, where only one of Kafka's own can hold it back.
     */
    private @Nullable KnownEdit moved(EditName name, List<EditName> names, Tags tags, Doubts doubts)
            throws EditFailedException {
        for (KnownEdit edit : all) {
            if (!edit.name.settings().equals(name.settings()) || names.contains(edit.name)) {
                continue;
            }
            ChainPlace was = edit.name.place();
            boolean samePredicates = tags.tested.has(was);
            boolean mayBeTwin = samePredicates && edit.hasCounted();
            if (!samePredicates || was.before() == 0 || name.place().before() == 0) {
                edit.moved |= !was.equals(ChainPlace.NO_PREDICATES);
                if (mayBeTwin && !saidMoved && edit.moved) {
                    saidMoved = true;
                    doubts.observer().warning(MOVED_OR_TWIN.formatted(tags.line));
                }
                return edit;
            } else if (mayBeTwin) {
                if (!saidRefused) {
                    doubts.raise(MOVED_OR_TWIN.formatted(tags.line));
                }
                saidRefused = true;
                return edit;
            }
        }
        return null;
    }

    /**
     * Looks for equal edits that have not had the same records. Their names are right unless the config has changed, which
     * the sink cannot always see, so it warns. Two that count are given up if one is known to have moved.
     */
    void checkTwins(List<KnownEdit> named, Tags tags, Doubts doubts) throws EditFailedException {
        for (KnownEdit edit : named) {
            for (KnownEdit twin : all) {
                if (edit == twin || edit.givenUp || !edit.name.settings().equals(twin.name.settings())) {
                    continue;
                }
                boolean counts = edit.keepsCount() || twin.keepsCount();
                boolean hasState = counts || edit.addsLines();
                if (counts && (edit.moved || twin.moved)) {
                    edit.givenUp = true;
                    twin.givenUp = true;
                    doubts.raise(TWINS.formatted(tags.line, ", so neither is made in the rest of the file"));
                } else if (hasState && (edit.bypassed || twin.bypassed) && !saidTwins) {
                    saidTwins = true;
                    doubts.observer().warning(TWINS.formatted(tags.line, ""));
                }
            }
        }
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
