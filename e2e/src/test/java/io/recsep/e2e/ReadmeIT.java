package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Checks what the README shows. The file, the headers' names and the sink's setting are all read from the page. */
@ExtendWith(OnKafka.class)
class ReadmeIT {
    private static final Path README = Path.of("../README.md");
    private static final Pattern CODE = Pattern.compile("`([^`]*)`");

    @Test
    void firstTableShowsWhatAPipelineDoes(Pipeline pipeline) throws IOException {
        List<String> table = Files.readAllLines(README).stream()
                .dropWhile(line -> !line.startsWith("|"))
                .takeWhile(line -> line.startsWith("|"))
                .toList();
        Column input = Column.of(table, 0);
        Column values = Column.of(table, 1);
        List<Column> headers = List.of(Column.of(table, 2), Column.of(table, 3));
        Column output = Column.of(table, 4);
        Column converted = Column.of(table, 5);
        String[] setting = converted.name().split("=", 2);
        Path convertedFolder = pipeline.home.resolve("converted");
        pipeline.drop(Map.of(input.name(), input.bytes()));

        pipeline.startSource(Map.of());
        pipeline.startSink(Map.of());
        pipeline.deploy(
                pipeline.sink + "-converting",
                pipeline.sinkSettings(Map.of("output.path", convertedFolder, setting[0], setting[1])));

        pipeline.awaitPublished(Map.of(output.name(), output.bytes()));
        Path convertedFile = convertedFolder.resolve(output.name());
        pipeline.await("the converted file").until(() -> Files.exists(convertedFile));
        assertThat(convertedFile).hasBinaryContent(converted.bytes());
        List<TaggedLine> records = pipeline.records();
        assertThat(records).extracting(TaggedLine::key).containsOnly(input.name());
        assertThat(records).extracting(TaggedLine::value).containsExactlyElementsOf(values.cells());
        for (Column header : headers) {
            assertThat(records)
                    .extracting(record -> record.headers().get(header.name()))
                    .containsExactlyElementsOf(header.cells());
        }
    }

    /** {@link ExamplesIT} deploys these files. */
    @Test
    void connectorsAreTheMirrorExample() throws IOException {
        assertThat(Files.readString(README))
                .contains(Files.readString(Path.of("../docs/examples/mirror-source.json")))
                .contains(Files.readString(Path.of("../docs/examples/mirror-sink.json")));
    }

    /** What one column of a Markdown table has between backticks, in its heading and in each row. */
    private record Column(String name, List<String> cells) {
        static Column of(List<String> table, int index) {
            List<String> code = table.stream()
                    .map(row -> CODE.matcher(row.split("\\|", -1)[index + 1]))
                    .map(cell -> cell.find() ? cell.group(1) : "")
                    .toList();
            return new Column(code.get(0), code.subList(2, code.size()));
        }

        byte[] bytes() {
            return utf8(String.join("", cells).translateEscapes());
        }
    }
}
