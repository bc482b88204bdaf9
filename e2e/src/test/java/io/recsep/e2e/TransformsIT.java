package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Only that: transforms in a worker's chains change what they were asked to, and no other byte. */
@ExtendWith(OnKafka.class)
class TransformsIT {
    @Test
    void chainsOnBothSides(Pipeline pipeline) throws IOException {
        pipeline.drop("a.csv", "\ufeff# comment\n1,old\r2,old\n3,old");

        pipeline.startSource(Map.of(
                "transforms", "comments,header",
                "transforms.comments.type", "io.recsep.smt.DropLines",
                "transforms.comments.find", "^#",
                "transforms.header.type", "io.recsep.smt.Splice",
                "transforms.header.line", 0,
                "transforms.header.insert", "id,name"));
        pipeline.startSink(Map.of(
                "transforms", "crlf",
                "transforms.crlf.type", "io.recsep.smt.SetEnding",
                "transforms.crlf.recsep", "crlf",
                "transforms.crlf.predicate", "mac",
                "predicates", "mac",
                "predicates.mac.type", "io.recsep.smt.HasEnding",
                "predicates.mac.recsep", "cr"));

        pipeline.awaitPublished(Map.of("a.csv", utf8("\ufeffid,name\r\n1,old\r\n2,old\n3,old")));
    }

    /** The first record that the sink's task gets is at offset 1, so it checks the topic and reads that one twice. */
    @Test
    void aNewSinkRemovesTheHeadingOfAFileThatWasWaiting(Pipeline pipeline) throws IOException {
        pipeline.drop("a.csv", "id\n1\n2\n");
        pipeline.startSource(Map.of("end.marker", "record"));
        pipeline.awaitRecords(4);

        pipeline.startSink(Map.of(
                "on.gap", "allow",
                "transforms", "heading",
                "transforms.heading.type", "io.recsep.smt.DropLines",
                "transforms.heading.lines", "1",
                "transforms.heading.remove", true));

        pipeline.awaitPublished(Map.of("a.csv", utf8("1\n2\n")));
    }

    @Test
    void soItDoesBehindAMaskWithAPredicate(Pipeline pipeline) throws IOException {
        pipeline.drop("a.csv", "id\na\ncard 1\nb\n");
        pipeline.startSource(Map.of("end.marker", "record"));
        pipeline.awaitRecords(5);

        pipeline.startSink(Map.ofEntries(
                entry("on.gap", "allow"),
                entry("transforms", "mask,heading"),
                entry("transforms.mask.type", "io.recsep.smt.ReplaceText"),
                entry("transforms.mask.find", "[0-9]"),
                entry("transforms.mask.with", "*"),
                entry("transforms.mask.predicate", "card"),
                entry("transforms.heading.type", "io.recsep.smt.DropLines"),
                entry("transforms.heading.lines", "1"),
                entry("transforms.heading.remove", true),
                entry("predicates", "card"),
                entry("predicates.card.type", "io.recsep.smt.LineMatches"),
                entry("predicates.card.find", "card")));

        pipeline.awaitPublished(Map.of("a.csv", utf8("a\ncard *\nb\n")));
    }

    /**
     * Each log's line 2 was to be its second that is no comment. In one the edit learns of the comment from the transform
     * before it, and in the other, after the restart, from the task. Both rely on how Connect runs a chain.
     */
    @Test
    void aSinksEditBehindAPredicateDropsNoOtherLineOfALog(Pipeline pipeline) throws IOException {
        pipeline.drop("a.log", "#\na\n");
        pipeline.drop("b.log", "#\n");
        pipeline.startSource(Map.of("file.mode", "follow"));
        pipeline.awaitRecords(3);
        pipeline.startSink(Map.ofEntries(
                entry("on.gap", "allow"),
                entry("transforms", "comments,second"),
                entry("transforms.comments.type", "io.recsep.smt.DropLines"),
                entry("transforms.comments.find", "."),
                entry("transforms.comments.remove", true),
                entry("transforms.comments.predicate", "comment"),
                entry("transforms.second.type", "io.recsep.smt.DropLines"),
                entry("transforms.second.lines", "2"),
                entry("predicates.comment.type", "io.recsep.smt.LineMatches"),
                entry("predicates.comment.find", "^#"),
                entry("predicates", "comment")));
        pipeline.awaitPublished(Map.of("a.log", utf8("a\n")));
        pipeline.drop("c.log", "c\n");
        pipeline.awaitRecords(4);
        pipeline.awaitSinkCaughtUp();

        pipeline.api().stop(pipeline.sink);
        Files.writeString(pipeline.in.resolve("b.log"), "b\n", StandardOpenOption.APPEND);
        pipeline.api().resume(pipeline.sink);

        pipeline.awaitPublished(Map.of("a.log", utf8("a\n"), "b.log", utf8("b\n"), "c.log", utf8("c\n")));
        assertThat(pipeline.worker().log().lines().filter(line -> line.contains(pipeline.sink)))
                .anyMatch(line -> line.contains("the line's number is not known"))
                .noneMatch(line -> line.contains("it goes by the file's own line numbers"));
    }

    /** Only the connectors' own lists of their transforms tell the sink that these are two edits each. */
    @Test
    void equalEditsUnderTheirOwnPredicatesEachHaveALimit(Pipeline pipeline) throws IOException {
        pipeline.drop("a.txt", "a 1 2\nb 1 2\na 1 2\nb 1 2\n");

        pipeline.startSource(maskedOnceInEachKindOfLine("1"));
        pipeline.startSink(maskedOnceInEachKindOfLine("2"));

        pipeline.awaitPublished(Map.of("a.txt", utf8("a * *\nb * *\na 1 2\nb 1 2\n")));
    }

    private static Map<String, Object> maskedOnceInEachKindOfLine(String find) {
        Map<String, Object> settings = new HashMap<>(Map.of("transforms", "a,b", "predicates", "a,b"));
        for (String kind : List.of("a", "b")) {
            Map.of("type", "io.recsep.smt.ReplaceText", "find", find, "with", "*", "limit", "1", "predicate", kind)
                    .forEach((name, value) -> settings.put("transforms." + kind + "." + name, value));
            settings.put("predicates." + kind + ".type", "io.recsep.smt.LineMatches");
            settings.put("predicates." + kind + ".find", "^" + kind);
        }
        return settings;
    }

    @Test
    void restoreEndingOnAnotherSink(Pipeline pipeline) throws IOException {
        String text = "\ufeffone\r\ntwo\nthree";
        pipeline.drop("a.txt", text);

        pipeline.startSource(Map.of());
        pipeline.startSink(Map.of(
                "connector.class", ConcatenatingSink.class.getName(),
                "transforms", "restore",
                "transforms.restore.type", "io.recsep.smt.RestoreEnding"));

        pipeline.await("the file")
                .untilAsserted(() -> assertThat(pipeline.out.resolve("a.txt")).hasBinaryContent(utf8(text)));
    }
}
