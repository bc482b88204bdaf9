package io.recsep.cli.preview;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.Folder;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A preview applies transforms and predicates as a worker does. */
class PreviewTransformsTest {
    private static final String CAST_TO_NUMBER = """
            transforms=c
            transforms.c.type=@Cast$Value
            transforms.c.spec=int32
            """;

    private final Folder folder;

    PreviewTransformsTest(@TempDir Path root) throws IOException {
        folder = new Folder(root);
        folder.write("in/a", "1\r\nx\ny\n4\r\n");
        folder.write("in/b", "5\r\n");
    }

    @Test
    void aPredicateGuardsItsTransformAndADroppedRecordGoesNoFurther() throws IOException {
        String settings = """
                predicates=p
                predicates.p.type=HasEnding
                predicates.p.recsep=crlf
                transforms=f, h
                transforms.f.type=Filter
                transforms.f.predicate=p
                transforms.h.type=@HoistField$Value
                transforms.h.field=line
                """;

        Shown plain = preview(settings).withStatus(0);
        Shown negated = preview(settings + "transforms.f.negate=true").withStatus(0);

        assertThat(plain.at("/value/line")).containsExactly("x", "y");
        assertThat(plain.err()).contains("a transform dropped its last record");
        assertThat(negated.at("/value/line")).containsExactly("1", "4", "5");
    }

    @Test
    void aRoutedTopicAChangedKeyAndAnAddedHeaderAreShown() throws IOException {
        Shown shown = preview("""
                transforms=r,k,h
                transforms.r.type=RegexRouter
                transforms.r.regex=.*
                transforms.r.replacement=routed
                transforms.k.type=@HoistField$Key
                transforms.k.field=path
                transforms.h.type=InsertHeader
                transforms.h.header=version
                transforms.h.value.literal=7
                """).withStatus(0);

        assertThat(shown.at("/topic")).containsOnly("routed");
        assertThat(shown.at("/key/path")).containsOnly("a", "b");
        assertThat(shown.records().get(0).at("/headers/version").textValue()).isEqualTo("7");
    }

    @Test
    void loudAFailingTransformEndsItsFile() throws IOException {
        Shown shown = preview(CAST_TO_NUMBER);

        assertThat(shown.lines()).containsExactly("a=1", "b=5");
        shown.outcome().assertOneLine(1, "a: at line 2, the transform 'c' failed", "Connect would stop");
    }

    @Test
    void loudUnderToleranceOnlyTheRecordIsLeftOut() throws IOException {
        Shown shown = preview(CAST_TO_NUMBER + "errors.tolerance=all").withStatus(0);

        assertThat(shown.lines()).containsExactly("a=1", "a=4", "b=5");
        assertThat(shown.err()).contains("at line 2", "2 records in all");
    }

    @Test
    void loudATransformsWarningIsAMessage() throws IOException {
        Shown shown = preview("""
                record.mode=block
                predicates=p
                predicates.p.type=LineMatches
                predicates.p.find=x
                transforms=h
                transforms.h.type=InsertHeader
                transforms.h.header=has
                transforms.h.value.literal=x
                transforms.h.predicate=p
                """);

        shown.outcome().assertOneLine(0, "recsep: warning: LineMatches on 'a'");
    }

    private Shown preview(String settings) throws IOException {
        Path config = folder.write("source.properties", settings.replace("@", "org.apache.kafka.connect.transforms."));
        return Shown.preview(folder.root().resolve("in"), "--config", config);
    }
}
