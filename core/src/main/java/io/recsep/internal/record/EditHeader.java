package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One transform's entry in {@code recsep.edits}, which tells the sink that it has made or deferred its edit on this
 * record. Edits must apply in order, so once one is deferred, all later ones are too.
 *
 * @param deferred whether the sink has to make the edit; otherwise the value already shows it
 * @param id the edit's {@link #hash}, plus "-N" if the record already has N entries of equal edits
 * @param renumbers whether the edit can add or drop lines
 * @param linesSeen for a numbered edit that was made: the number of the last line that it saw
 * @param lastEnding for an edit that was made: the ending of the last terminated line that it saw in this record
 * @param stepText the serialized edit, or the empty string if the sink does not need it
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

    /** Identifies an edit by its settings: two transforms with equal settings have the same hash. */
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
