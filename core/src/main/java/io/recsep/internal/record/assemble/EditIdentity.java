package io.recsep.internal.record.assemble;

import io.recsep.internal.record.ChainSegment;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Identifies a transform across records, as long as the chain does not change. The id in an edit header is not enough:
 * if a record bypasses the first of two equal edits, the second gets the first one's id on that record.
 *
 * @param editHash the hash of the edit's settings
 * @param repeat how many equal edits come before it in its segment. In a segment that starts with a predicate it counts
 *     those after it instead, since a record may bypass the segment's first transform.
 */
record EditIdentity(String editHash, int repeat, ChainSegment segment) {
    /** Returns the identity for each of a record's edit headers. */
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

    /** The form in checkpoints. Without predicates it equals the edit header's id, which release 1.0.0 saved. */
    String format() {
        String id = repeat == 0 ? editHash : editHash + "-" + repeat;
        String side = segment.onSink() ? "/k/" : "/s/";
        return segment.equals(ChainSegment.FIRST) ? id : id + side + segment.predicatesBefore();
    }
}
