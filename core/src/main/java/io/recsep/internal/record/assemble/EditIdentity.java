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
 * @param editHash the hash of the edit's settings
 * @param repeat how many equal edits come before it in its stretch of the chain. Behind a predicate it is how many come
 *     after it, since the first may be held back.
 */
record EditIdentity(String editHash, int repeat, ChainSegment segment) {
    /** Names each of a record's notes. */
    static List<EditIdentity> of(RecordHeaders headers) {
        List<EditIdentity> plain = new ArrayList<>(headers.edits.size());
        for (EditHeader edit : headers.edits) {
            int dash = edit.id().indexOf('-');
            String editHash = dash < 0 ? edit.id() : edit.id().substring(0, dash);
            plain.add(new EditIdentity(editHash, 0, headers.tested.segmentOf(plain.size())));
        }
        List<EditIdentity> identities = new ArrayList<>(plain.size());
        for (EditIdentity edit : plain) {
            int index = identities.size();
            boolean afterPredicate = edit.segment.predicatesBefore() > 0;
            List<EditIdentity> counted =
                    afterPredicate ? plain.subList(index + 1, plain.size()) : plain.subList(0, index);
            identities.add(new EditIdentity(edit.editHash, Collections.frequency(counted, edit), edit.segment));
        }
        return identities;
    }

    static EditIdentity parse(String saved) throws IOException {
        String[] fields = saved.split("/", -1);
        String[] id = fields[0].split("-", -1);
        try {
            ChainSegment segment = fields.length == 1
                    ? ChainSegment.FIRST
                    : new ChainSegment(fields[1].equals("k"), Integer.parseInt(fields[2]));
            return new EditIdentity(id[0], id.length == 1 ? 0 : Integer.parseInt(id[1]), segment);
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new IOException(EditRegistry.DAMAGED, e);
        }
    }

    /** For the checkpoint. Without predicates it is the note's id, which is what release 1.0.0 saved. */
    String format() {
        String id = repeat == 0 ? editHash : editHash + "-" + repeat;
        String side = segment.onSink() ? "/k/" : "/s/";
        return segment.equals(ChainSegment.FIRST) ? id : id + side + segment.predicatesBefore();
    }
}
