package io.recsep.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.Folder;
import io.recsep.cli.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code run} decides before it starts Kafka. */
class RunSettingsTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ./missing ./out                                      | no such file or folder
            ./in ./in/a.txt/out                                  | a.txt is not a folder
            ./in ./in                                            | recsep convert
            ./in ./in/new/..                                     | recsep convert
            ./in/a.txt ./in                                      | recsep convert
            ./in ./                                              | recsep convert
            ./in ./out --to clrf                                 | clrf
            ./in ./out --to UTF-8                                | --sink output.charset=UTF-8
            ./in ./out --to lf --sink output.recsep=cr           | --to sets the same
            ./in ./out --source topic=mine                       | --source topic: cannot be set
            ./in ./out --sink output.path=x                      | give it as OUT
            ./in ./out --source file.mode=follow                 | add --watch
            ./in ./out --source cleanup.policy=MOVE              | add --watch
            ./in ./out --watch --source cleanup.policy=delete    | could lose a file
            ./in ./out --source novalue                          | KEY=VALUE
            ./in ./out --bootstrap-server nohost                 | HOST:PORT
            ./in ./out --client-config ./missing                 | --client-config
            """)
    void loudAMistakeGetsOneLineAndTouchesNothing(String arguments, String part) throws IOException {
        Folder folder = new Folder(root);
        folder.write("in/a.txt", "a");
        folder.write("in/in/a.txt", "would overwrite the other if OUT were the root");
        Map<String, String> before = folder.contents();

        Outcome outcome = Outcome.of(Stream.of(("run " + arguments).split(" "))
                .map(word -> word.startsWith("./") ? root.resolve(word) : word)
                .toArray());

        outcome.assertOneLine(2, part);
        assertThat(folder.contents()).isEqualTo(before);
        assertThat(root.resolve("out")).doesNotExist();
    }

    @Test
    void blocksAreTheDefaultAndEachRunHasItsOwnNames() {
        RunSettings first = settings(Map.of());
        RunSettings second = settings(Map.of("record.mode", "line"));

        assertThat(first.of(ConnectorRole.SOURCE)).containsEntry("record.mode", "block");
        assertThat(second.of(ConnectorRole.SOURCE)).containsEntry("record.mode", "line");
        assertThat(first.name()).isNotEqualTo(second.name());
        assertThat(first.sinkWorkFolder()).isNotEqualTo(second.sinkWorkFolder());
    }

    @Test
    void aPredicateOrAnotherVendorsTransformGetsLines() {
        Map<String, String> ours = Map.of("transforms", "a", "transforms.a.type", "io.recsep.smt.DropLines");
        Map<String, String> filter = Map.of("transforms", "a", "transforms.a.type", "Filter");
        Map<String, String> predicate = Map.of("predicates", "p", "predicates.p.type", "io.recsep.smt.LineMatches");

        assertThat(settings(ours).of(ConnectorRole.SOURCE)).containsEntry("record.mode", "block");
        assertThat(settings(filter).of(ConnectorRole.SOURCE)).containsEntry("record.mode", "line");
        assertThat(settings(predicate).of(ConnectorRole.SOURCE)).containsEntry("record.mode", "line");
    }

    @Test
    void theSinkReadsWithTheConverterThatTheSourceWritesWith() {
        Map<String, String> json =
                Map.of("value.converter", "JsonConverter", "value.converter.schemas.enable", "false");

        assertThat(settings(json).of(ConnectorRole.SINK)).containsAllEntriesOf(json);
    }

    @Test
    void theSurveyCountsWhatTheSourceLeavesOutButNotItsMarkersOrASinksFolder() throws IOException {
        Folder folder = new Folder(root);
        for (String name : List.of("a", "a.done", "sub/b", ".env", ".git/x", ".git/y", "sub/c.tmp", "z.crdownload")) {
            folder.write(name, "12345");
        }
        folder.write("out/.recsep/state", "");
        folder.write("out/a", "12345");

        InputSurvey survey = InputSurvey.of(settings(Map.of("file.ready.suffix", ".done")));

        assertThat(survey.leftOut()).contains("3 files and 1 folder (.env, .git/, sub/c.tmp, ...)");
        assertThat(survey.selectedBytes()).isEqualTo(10);
    }

    @Test
    void aTraceIsCutToTheMessageThatNamesTheCause() {
        String trace = """
                org.apache.kafka.connect.errors.ConnectException: Tolerance exceeded in error handler
                \tat org.apache.kafka.connect.runtime.WorkerTask.run(WorkerTask.java:1)
                Caused by: org.apache.kafka.connect.errors.DataException: a.txt: line 3 is too long
                Caused by: java.io.IOException: too long
                """;

        assertThat(RootCause.ofTrace(trace)).isEqualTo("a.txt: line 3 is too long");
    }

    private RunSettings settings(Map<String, String> source) {
        return new RunSettings(RunFolders.check(root, root.resolve("out")), null, false, source, Map.of());
    }
}
