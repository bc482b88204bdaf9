package io.recsep.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.connect.sink.RecsepSinkConnector;
import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.RecsepSourceConnector;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.connector.Connector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loud: each mistake is pinned to its key before anything starts. */
class ValidationTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    topic=                                     | topic                   | required
                    topic=a/b                                  | topic                   | topic's name
                    topic=..                                   | topic                   | topic's name
                    topic=in/${dir}                            | topic                   | topic's name
                    topic=in-${name}                           | topic                   | ${dir}, ${stem} and ${ext}
                    topic=in-${dir                             | topic                   | unknown variable
                    topic=${env:TOPIC}-${dir}                  | topic                   | config provider
                    offset.cleanup.topic=gone-${dir}           | offset.cleanup.topic    | takes variables
                    offset.cleanup.topic=lines                 | offset.cleanup.topic    | topic of the lines
                    file.maximum.age.ms=0                      | file.maximum.age.ms     | above 0
                    file.maximum.age.ms=7d                     | file.maximum.age.ms     | milliseconds
                    file.order=size                            | file.order              | any, name, modified
                    file.order=name file.mode=follow           | file.order              | file.mode=follow
                    input.file.exclude.more.globs=[a           | input.file.exclude.more.globs | not a glob
                    follow.start=end                           | follow.start            | needs file.mode=follow
                    follow.start=now file.mode=follow          | follow.start            | beginning, end
                    follow.tasks.by=folder                     | follow.tasks.by         | needs file.mode=follow
                    follow.tasks.by=file file.mode=follow      | follow.tasks.by         | none, folder
                    follow.tasks.by=folder file.mode=follow input.max.depth=1 | follow.tasks.by | no subfolder
                    follow.max.open.files=-1 file.mode=follow  | follow.max.open.files   | from 0
                    input.path=/no/such/folder                 | input.path              | does not exist
                    cleanup.policy=MOVE                        | finished.path           | MOVE
                    cleanup.policy=ARCHIVE                     | cleanup.policy          | NONE, MOVE, DELETE
                    error.path=/no/such/folder                 | error.path              | does not exist
                    input.file.globs=*.{csv                    | input.file.globs        | not a glob
                    input.file.pattern=(                       | input.file.pattern      | Unclosed
                    file.charset=klingon                       | file.charset            | klingon
                    file.charset=UTF-8 file.charset.candidates=latin1 | file.charset.candidates | auto
                    recsep=clrf                                | recsep                  | \\x63lrf
                    recsep=fixed:80 quote.char="               | quote.char              | fixed length
                    recsep=fixed:80 escape.char=?              | escape.char             | fixed length
                    escape.char=ab                             | escape.char             | one character
                    recsep=fixed:80 record.start.pattern=^A    | record.start.pattern    | fixed length
                    record.start.pattern=(                     | record.start.pattern    | Unclosed
                    record.timeout.ms=-1                       | record.timeout.ms       | from 0
                    scan.interval.ms=0                         | scan.interval.ms        | from 1
                    scan.interval.ms=soon                      | scan.interval.ms        | soon
                    file.mode=follow cleanup.policy=DELETE     | cleanup.policy          | follow
                    max.record.bytes=100                       | max.record.bytes        | from 16384
                    max.record.bytes=2000000 producer.override.max.request.size=1500000 | max.record.bytes | max.request.size
                    offset.cleanup=off                         | offset.cleanup          | auto, never
                    value.format=bytes                         | value.format            | ByteArrayConverter
                    value.format=bytes value.converter=org.apache.kafka.connect.storage.StringConverter | value.format | ByteArrayConverter
                    value.converter=org.apache.kafka.connect.converters.ByteArrayConverter | value.format | cannot carry
                    key.converter=org.apache.kafka.connect.converters.ByteArrayConverter | key.converter | string
                    """)
    void sourceMistakes(String settings, String key, String message) {
        Map<String, String> base = Map.of("topic", "lines", "input.path", folder.toString());
        assertThat(mistakes(new RecsepSourceConnector(), base)).isEmpty();
        assertThat(mistakes(new RecsepSourceConnector(), Folders.settings(base, settings.split(" "))))
                .containsOnlyKeys(key)
                .hasEntrySatisfying(key, text -> assertThat(text).contains(message));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    output.path=/no/such/folder                | output.path          | does not exist
                    output.file.template=${nmae}               | output.file.template | unknown variable
                    output.file.template=../${name}            | output.file.template | below output.path
                    output.file.template=all.txt               | output.file.template | replace
                    output.recsep=auto                         | output.recsep        | not a separator
                    output.recsep=ls output.charset=latin1     | output.recsep        | U+2028
                    output.bom=add output.charset=latin1       | output.bom           | no byte order mark
                    on.rewind=skip                             | on.rewind            | rebuild, ignore
                    on.mismatch=fail                           | on.mismatch          | warn, reject
                    on.gap=ignore                              | on.gap               | reject, fail, allow
                    """)
    void sinkMistakes(String settings, String key, String message) {
        Map<String, String> base = Map.of("output.path", folder.resolve("new").toString());
        assertThat(mistakes(new RecsepSinkConnector(), base)).isEmpty();
        assertThat(mistakes(new RecsepSinkConnector(), Folders.settings(base, settings.split(" "))))
                .containsOnlyKeys(key)
                .hasEntrySatisfying(key, text -> assertThat(text).contains(message));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "topic=${dir}",
                "topic=in.${dir}-${stem}.${ext} offset.cleanup.topic=gone file.order=modified file.maximum.age.ms=1",
                "file.mode=follow topic=${stem} file.order=any file.maximum.age.ms=86400000",
                "file.mode=follow follow.start=end follow.tasks.by=folder follow.max.open.files=0"
            })
    void soundSourceSettings(String settings) {
        Map<String, String> base = Map.of("topic", "lines", "input.path", folder.toString());
        assertThat(mistakes(new RecsepSourceConnector(), Folders.settings(base, settings.split(" "))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    Splice          | insert=x             | set line or find
                    ReplaceText$Key | find=(a) with=$2     | names group 2
                    DropLines       | from=a               | from with until
                    DropLines       | lines=1 limit=2      | only with find
                    SetEnding       | recsep=              | is empty
                    """)
    void aTransformThatWouldFailAtItsStartIsRefused(String type, String settings, String message) {
        Map<String, String> chain = transform("a", type, settings.split(" "));
        chain.putAll(Map.of("transforms", "a", "topic", "t", "input.path", folder.toString()));
        chain.put("output.path", folder.toString());

        for (Connector connector : List.of(new RecsepSourceConnector(), new RecsepSinkConnector())) {
            assertThat(mistakes(connector, chain))
                    .containsOnlyKeys("transforms.a.type")
                    .hasEntrySatisfying(
                            "transforms.a.type", text -> assertThat(text).contains(message));
        }
    }

    @Test
    void theSameEditTwiceIsAcceptedAsConfigureAcceptsIt() {
        Map<String, String> chain = transform("a", "DropLines", "find=x", "limit=1");
        chain.putAll(transform("b", "DropLines", "find=x", "limit=1", "invert=false", "on.wait=warn"));
        chain.putAll(Map.of("transforms", "a, b", "output.path", folder.toString()));
        chain.putAll(
                Map.of("predicates", "p", "predicates.p.type", "io.recsep.smt.HasEnding", "predicates.p.recsep", "cr"));
        chain.put("transforms.a.predicate", "p");

        assertThat(mistakes(new RecsepSinkConnector(), chain)).isEmpty();
    }

    private static Map<String, String> transform(String alias, String type, String... settings) {
        Map<String, String> prefixed = new HashMap<>();
        Folders.settings(Map.of("type", "io.recsep.smt." + type), settings)
                .forEach((name, value) -> prefixed.put("transforms." + alias + "." + name, value));
        return prefixed;
    }

    @Test
    void aRealCrlfInASettingIsNotTrimmedAway() {
        try (SinkRun sink = new SinkRun(folder, "output.recsep=\r\n")) {
            assertThat(mistakes(new RecsepSinkConnector(), sink.settings())).isEmpty();
            assertThat(sink.write(Wire.line("f", "a", 1, "x", "last=true"))).containsValue("x\r\n");
        }
    }

    @Test
    void anOperatorMayDropAnyOffsetButWriteOnlySoundOnes() {
        RecsepSourceConnector unstarted = new RecsepSourceConnector();
        Map<String, ?> file = Map.of("file", "a");
        assertThat(unstarted.alterOffsets(Map.of(), Collections.singletonMap(null, null)))
                .isTrue();
        assertThat(unstarted.alterOffsets(Map.of(), Map.of(file, Map.of("resend", 1))))
                .isTrue();
        assertThatThrownBy(() -> unstarted.alterOffsets(Map.of(), Map.of(file, Map.of("position", 0))))
                .hasMessageContaining("field v");
        assertThatThrownBy(() -> unstarted.alterOffsets(Map.of(), Map.of(Map.of("path", "a"), Map.of("resend", 1))))
                .hasMessageContaining("\"file\"");
    }

    private static Map<String, String> mistakes(Connector connector, Map<String, String> settings) {
        return connector.validate(settings).configValues().stream()
                .filter(value -> !value.errorMessages().isEmpty())
                .collect(Collectors.toMap(
                        ConfigValue::name, value -> value.errorMessages().toString()));
    }
}
