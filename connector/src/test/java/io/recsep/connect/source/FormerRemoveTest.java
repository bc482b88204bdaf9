package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import io.recsep.connect.Wire;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A file's offset records that a DropLines with {@code remove} was in use, so that a sink can tell a file whose start
 * was removed from one whose start was lost.
 */
class FormerRemoveTest {
    @ParameterizedTest
    @CsvSource({"complete,true,true", "complete,false,", "follow,true,true", "follow,false,"})
    void laterRecordsSayThatEarlierOnesMayHaveBeenRemoved(String mode, boolean removes, String header, @TempDir Path in)
            throws Exception {
        Folders.drop(in, "a.txt", "a line\n".repeat(15_000));
        try (SourceRun source = new SourceRun(
                in,
                "file.mode=" + mode,
                "transforms=drop",
                "transforms.drop.type=io.recsep.smt.DropLines",
                "transforms.drop.find=#",
                "transforms.drop.remove=" + removes)) {
            for (int restarts = 0; restarts < 3; restarts++) {
                int before = source.topic.size();
                source.pollUntilRecords();
                List<Wire> sent = source.topic.subList(before, source.topic.size());

                assertThat(sent.stream().map(record -> record.header("remove.earlier")))
                        .containsOnly(restarts == 0 ? null : header);
                source.flush();
                source.restart("transforms=");
            }
            Folders.drop(in, "b.txt", "another\n");

            assertThat(source.run())
                    .filteredOn(record -> record.key().equals("b.txt"))
                    .singleElement()
                    .matches(record -> record.header("remove.earlier") == null);
        }
    }
}
