package io.recsep.internal.record.assemble;

import io.recsep.internal.record.ChainSegment;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What the sink knows a transform by while the chain stays as it is. A note's id is not enough: the second of two equal edits takes the first one's id on
 * a record that the first has missed.
 *
 * @param settings the hash of the edit's settings
 * @param repeat how many equal edits come before it in its stretch of the chain. Behind a predicate it is how many come
 *     after it, since the first may be held back.
 */
record EditIdentity(String settings, int repeat, ChainSegment place) {
    /** Names each of a record's notes. */
    static List<EditIdentity> of(RecordHeaders headers) {
        List<EditIdentity> plain = new ArrayList<>(headers.edits.size());
        for (EditHeader note : headers.edits) {
            int dash = note.id().indexOf('-');
            String settings = dash < 0 ? note.id() : note.id().substring(0, dash);
            plain.add(new EditIdentity(settings, 0, headers.tested.placeOf(plain.size())));
        }
        List<EditIdentity> names = new ArrayList<>(plain.size());
        for (EditIdentity name : plain) {
            int index = names.size();
            List<EditIdentity> counted =
                    name.place.before() > 0 ? plain.subList(index + 1, plain.size()) : plain.subList(0, index);
            names.add(new EditIdentity(name.settings, Collections.frequency(counted, name), name.place));
        }
        return names;
    }

    static EditIdentity parse(String saved) throws IOException {
        String[] fields = saved.split("/", -1);
        String[] id = fields[0].split("-", -1);
        try {
            ChainSegment place = fields.length == 1
                    ? ChainSegment.FIRST
                    : new ChainSegment(fields[1].equals("k"), Integer.parseInt(fields[2]));
            return new EditIdentity(id[0], id.length == 1 ? 0 : Integer.parseInt(id[1]), place);
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new IOException(EditRegistry.DAMAGED, e);
        }
    }

    /** For the checkpoint. Without predicates it is the note's id, which is what release 1.0.0 saved. */
    String format() {
        String id = repeat == 0 ? settings : settings + "-" + repeat;
        return place.equals(ChainSegment.FIRST) ? id : id + (place.onSink() ? "/k/" : "/s/") + place.before();
    }
}
