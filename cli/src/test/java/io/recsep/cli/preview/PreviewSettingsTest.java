package io.recsep.cli.preview;

import static io.recsep.cli.preview.Shown.preview;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.Folder;
import io.recsep.cli.Outcome;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a preview reads its settings, and what it says of wrong ones. */
class PreviewSettingsTest {
    private final Folder folder;
    private final Path file;

    PreviewSettingsTest(@TempDir Path root) throws IOException {
        folder = new Folder(root);
        file = folder.write("in/a.txt", "head§x§y");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false"})
    void aConfigIsReadInEachFormHoweverItWasSaved(String charset, boolean bom) throws IOException {
        String in = file.getParent().toString().replace('\\', '/');
        String flat = """
                {"connector.class": "io.recsep.connect.source.RecsepSourceConnector", "tasks.max": 4,\r
                 "topic": "t-${stem}", "input.path": "%s", "skip.lines": 1, "input.follow.links": true,\r
                 "recsep": "§", "quote.char": null, "value.converter": "com.example.NotHere"}""".formatted(in);
        String wrapped =
                "{\"name\": \"n\", \"config\": " + flat + ", \"tasks\": [{\"task\": 0}], \"type\": \"source\"}";
        String properties = "# a comment\r\ntopic = t-${stem}\r\ninput.path=" + in + "\r\nskip.lines:1\r\nrecsep=§";

        for (String text : List.of(flat, wrapped, properties)) {
            Path config = folder.write("config", ((bom ? "\uFEFF" : "") + text).getBytes(Charset.forName(charset)));
            Shown shown = preview("--config", config).withStatus(0);

            assertThat(shown.lines()).containsExactly("a.txt=x", "a.txt=y");
            assertThat(shown.at("/topic")).containsOnly("t-a");
        }
    }

    @Test
    void aPathAndOptionsOverrideTheConfig() throws IOException {
        byte[] config = """
                {"input.path": "/not/here", "recsep": "${env:SEP}", "skip.lines": 1, "transforms": "t",
                 "transforms.t.type": "com.example.NotHere"}""".getBytes(UTF_8);

        Shown shown = Shown.of(
                Outcome.piping(config, "preview", file, "--config=-", "--source=recsep=§", "--source=transforms="));

        assertThat(shown.lines()).containsExactly("a.txt=x", "a.txt=y");
        shown.outcome().assertOneLine(0, "transforms.t.type: Connect ignores it");
    }

    @Test
    void aProviderIsNoObstacleInASettingThatIsNotUsed() throws IOException {
        Path config = folder.write("c.json", """
                {"topic": "${env:T}", "input.path": "${env:IN}", "error.path": "${env:E}", "tasks.max": "${env:N}",
                 "producer.override.sasl.jaas.config": "${file:/secrets:jaas}"}""");

        Shown shown = preview(file, "--config", config);

        assertThat(shown.at("/topic")).containsExactly("");
        shown.outcome().assertOneLine(0, "no topic is shown");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"connector.class": "io.recsep.connect.sink.RecsepSinkConnector"} | a sink's settings
            {"topics": "t", "output.path": "out"}                             | a sink's settings
            {"connector.class": "FileStreamSource", "password": "hunter2"}    | runs only io.recsep
            {"recsep": "${vault:hunter2}"}                                    | --source recsep=VALUE
            {"db.password": "hunter2"}                                        | db.password: the source has no such
            {"producer.override.ssl.key.password": hunter2}                   | not valid JSON at line 1
            {"topic": "t"} hunter2                                            | not valid JSON
            {"topic": "t"                                                     | not valid JSON
            {"transforms": ["hunter2"]}                                       | one string with commas
            [{"name": "hunter2"}]                                             | one JSON object
            hunter2                                                           | not KEY=VALUE
            errors.tolerance=hunter2                                          | errors.tolerance
            ' '                                                               | it is empty
            topic=t                                                           | name a file or a folder
            input.path=/not/here                                              | does not exist here
            """)
    void loudAWrongConfigGetsOneLineWithoutItsSecrets(String text, String part) throws IOException {
        Outcome outcome = preview("--config", folder.write("config", text)).outcome();

        outcome.assertOneLine(2, part);
        assertThat(outcome.err()).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            skip.line=1                                            | did you mean skip.lines?
            skip.lines=many                                        | --source skip.lines:
            tasks.max=0                                            | --source tasks.max:
            cleanup.policy=MOVE                                    | finished.path
            file.mode=follow end.marker=record                     | end.marker
            transforms.t.type=Filter                               | does not list that name
            transforms=t                                           | transforms.t.type: it is missing
            transforms=t,t transforms.t.type=Filter                | twice
            transforms=t transforms.t.type=com.example.Mask        | is not on the class path
            transforms=t transforms.t.type=SetEndings              | did you mean io.recsep.smt.SetEnding?
            transforms=t transforms.t.type=java.lang.String        | is not a Transformation
            transforms=t transforms.t.type=@HoistField             | HoistField$Value
            transforms=t transforms.t.type=@HoistField$Key         | transforms.t.field
            transforms=t transforms.t.type=Filter transforms.t.x=1 | transforms.t.x: the source has no such setting
            transforms=t transforms.t.type=Filter transforms.t.negate=true | to negate
            transforms=t transforms.t.type=Filter transforms.t.predicate=p | predicates does not list
            transforms=t transforms.t.type=DropLines transforms.t.find=(   | transforms.t.
            """)
    void loudAWrongSettingGetsOneLine(String settings, String part) throws IOException {
        Stream<String> options = Stream.of(settings.split(" "))
                .map(setting -> "--source=" + setting.replace("@", "org.apache.kafka.connect.transforms."));

        Outcome outcome =
                preview(Stream.concat(Stream.of(file), options).toArray()).outcome();

        outcome.assertOneLine(2, part);
        assertThat(outcome.out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"- -", "- --config=-", "- --limit=-1"})
    void wrongUsageIsRefusedBeforeAnythingIsRead(String arguments) throws IOException {
        preview((Object[]) arguments.split(" ")).outcome().assertOneLine(2, "recsep: ");
    }

    @Test
    void loudASeparatorThatLooksLikeASlipIsWarnedOfOnce() throws IOException {
        preview(file, file, "--source=recsep=UTF-8").outcome().assertOneLine(0, "file.charset=UTF-8");
    }

    @Test
    void theSourcesRulesAndWarningsApply() throws IOException {
        Shown traces = preview(folder.write("log", "1 a\r\n\tb\r\n2 c\r\n"), "--source=record.start.pattern=^\\d");
        Shown followed = preview(
                folder.root().resolve("log"), "--source=record.start.pattern=^\\d", "--source=file.mode=follow");
        Shown fixed = preview(folder.write("short", "aaabb"), "--source=recsep=fixed:3");

        assertThat(traces.withStatus(0).lines()).containsExactly("log=1 a\r\n\tb", "log=2 c");
        assertThat(followed.withStatus(0).lines()).isEqualTo(traces.lines());
        assertThat(fixed.lines()).containsExactly("short=aaa", "short=bb");
        fixed.outcome().assertOneLine(0, "warning ", "short: ");
    }

    @Test
    void bytesNeedNoConverterAndAreShownInBase64() throws IOException {
        Shown shown = preview(folder.write("b", "é\n"), "--source=value.format=bytes");

        assertThat(shown.withStatus(0).lines()).containsExactly("b=w6k=");
    }
}
