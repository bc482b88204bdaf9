package io.recsep.smt;

import static io.recsep.smt.Sample.pick;

import io.recsep.Edit;
import io.recsep.Separator;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.edit.ReplaceTemplate;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.transforms.Transformation;

/** One random edit: as a transform's settings, as the library's edit, and as the library's step, which may be null. */
record Change(String transform, List<String> settings, Edit edit, EditStep step) {
    static final List<String> REGEXES = List.of("a", "b", "^a", "c$", "^$", "[ab]+", "(a)(b)?", "é", ".*", "x");

    /** @param accent stands for the one letter that some charsets lack */
    static Change any(Random random, String accent) {
        String find = pick(random, REGEXES).replace("é", accent);
        int limit = pick(random, List.of(0, 0, 1, 2));
        String limitText = String.valueOf(limit);
        String insert = pick(random, List.of("a", "x", "", "b\nc", accent));
        String with = pick(random, List.of("", "b", "<$0>", "x\\ny", "\\r", "\""));
        String until = pick(random, REGEXES).replace("é", accent);
        int line = random.nextInt(4);
        int last = line + 1 + random.nextInt(2);
        String ending = pick(random, List.of("lf", "crlf", "cr", "~"));
        Edit.NewLines lines = Edit.splice(insert.split("\n"));
        List<String> texts = List.of(insert.split("\n"));
        Regex regex = Regex.of(find);
        return switch (random.nextInt(9)) {
            case 0 ->
                new Change(
                        "Splice",
                        List.of("insert", insert, "line", "" + line),
                        lines.afterLine(line),
                        new EditStep.SpliceAt(line, texts, null));
            case 1 ->
                new Change(
                        "Splice",
                        List.of("insert", insert, "find", find, "limit", limitText),
                        lines.afterMatch(find).limit(limit),
                        new EditStep.SpliceAfter(regex, limit, texts, null));
            case 2, 3 ->
                new Change(
                        "ReplaceText",
                        List.of("find", find, "with", with, "limit", limitText),
                        Edit.replace(find, with).limit(limit),
                        new EditStep.ReplaceMatches(regex, ReplaceTemplate.parse(with, regex), limit));
            case 4 ->
                new Change(
                        "DropLines",
                        List.of("lines", (line + 1) + "-" + last),
                        Edit.deleteLines(line + 1L, last),
                        new EditStep.DeleteLines(line + 1L, last, false));
            case 5 ->
                new Change(
                        "DropLines",
                        List.of("find", find, "limit", limitText),
                        Edit.deleteMatching(find, limit),
                        new EditStep.DeleteMatching(regex, limit, false));
            case 6 ->
                new Change(
                        "DropLines",
                        List.of("from", find, "until", until),
                        Edit.deleteBetween(find, until),
                        new EditStep.DeleteBetween(regex, Regex.of(until), false));
            case 7 ->
                new Change(
                        "SetEnding",
                        List.of("recsep", ending),
                        Edit.convert(Separator.parse(ending)),
                        new EditStep.ChangeEnding(Separator.parse(ending)));
            default -> new Change("RestoreEnding", List.of(), Edit.none(), null);
        };
    }

    /** A deletion of the other lines, for which the library has a step but no edit. Any other edit stays as it is. */
    Change inverted() {
        EditStep other;
        if (step instanceof EditStep.DeleteLines delete) {
            other = new EditStep.DeleteLines(delete.first(), delete.last(), true);
        } else if (step instanceof EditStep.DeleteMatching delete) {
            other = new EditStep.DeleteMatching(delete.find(), delete.limit(), true);
        } else if (step instanceof EditStep.DeleteBetween delete) {
            other = new EditStep.DeleteBetween(delete.from(), delete.until(), true);
        } else {
            return this;
        }
        return new Change(
                transform,
                Stream.concat(settings.stream(), Stream.of("invert", "true")).toList(),
                null,
                other);
    }

    /** A deletion that removes the records it empties. Any other edit stays as it is. */
    Change removing() {
        List<String> more = step instanceof EditStep.Delete ? List.of("remove", "true") : List.of();
        return new Change(
                transform, Stream.concat(settings.stream(), more.stream()).toList(), edit, step);
    }

    <R extends ConnectRecord<R>> Transformation<R> create() {
        Transformation<R> created = switch (transform) {
            case "Splice" -> new Splice<>();
            case "ReplaceText" -> new ReplaceText<>();
            case "DropLines" -> new DropLines<>();
            case "SetEnding" -> new SetEnding<>();
            default -> new RestoreEnding<>();
        };
        return Pipeline.configured(created, settings.toArray(String[]::new));
    }

    @Override
    public String toString() {
        return transform + settings;
    }
}
