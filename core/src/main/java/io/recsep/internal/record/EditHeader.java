package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one transform tells the sink about one record, in {@code recsep.edits}. Edits keep their order, so once one
 * waits, all after it do.
 *
 * @param deferred whether the sink is to make the edit; otherwise the value shows it
 * @param id the hash of the edit, and after a dash how many equal edits have left a note before it
 * @param renumbers whether the edit can give later lines other numbers
 * @param linesSeen of an edit that is made: the number of the last line that it has seen
 * @param lastEnding of an edit that is made: how the last terminated line that it saw in this record ended
 * @param stepText the edit's spelling, or the empty string where the sink has no use for it
 */
public record EditHeader(
        boolean deferred,
        String id,
        boolean renumbers,
        long linesSeen,
        @Nullable Separator lastEnding,
        String stepText) {
    /** The most transforms that one file can go through. */
    public static final int MAX_EDITS = 64;

    /** An edit's id, unless an equal edit has left a note on the record before it. */
    public static String hash(String stepText) {
        return UUID.nameUUIDFromBytes(stepText.getBytes(UTF_8)).toString().substring(24);
    }

    static String format(List<EditHeader> edits) {
        return edits.stream().map(EditHeader::format).collect(Collectors.joining(";"));
    }

    static List<EditHeader> parse(String header) {
        List<EditHeader> edits = new ArrayList<>();
        for (String edit : header.split(";", MAX_EDITS + 1)) {
            String[] fields = edit.split("/", 7);
            boolean deferred = fields[0].equals("waits");
            if (fields.length != 6 || !(deferred || fields[0].equals("made")) || fields[1].length() > 32) {
                throw new IllegalArgumentException("expected made or waits, and five more fields");
            } else if (edits.size() == MAX_EDITS) {
                throw new IllegalArgumentException("it has more than " + MAX_EDITS + " edits");
            }
            edits.add(new EditHeader(
                    deferred,
                    fields[1],
                    fields[2].equals("r"),
                    fields[3].isEmpty() ? 0 : Long.parseLong(fields[3]),
                    fields[4].isEmpty() ? null : Separator.ofTag(fields[4]),
                    fields[5]));
        }
        return edits;
    }

    private String format() {
        return String.join(
                "/",
                deferred ? "waits" : "made",
                id,
                renumbers ? "r" : "",
                linesSeen == 0 ? "" : Long.toString(linesSeen),
                lastEnding == null ? "" : lastEnding.tag(),
                stepText);
    }
}
