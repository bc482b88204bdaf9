package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The source leaves room in each record for what transforms and predicates may add to it. */
class HeadroomTest {
    @Test
    void aLineThatOnlyJustFitsGoesInPartsIfATransformMayAddToIt(@TempDir Path in) throws Exception {
        Folders.drop(in, "a.txt", "a".repeat((1 << 20) - 1600));
        try (SourceRun source = new SourceRun(in)) {
            assertThat(source.run().size()).isOne();

            source.restart("transforms=top", "transforms.top.type=io.recsep.smt.Splice", "transforms.top.insert=x");

            assertThat(source.run().size()).isGreaterThan(1);
        }
    }

    @Test
    void aLineThatOnlyJustFitsGoesInPartsIfAPredicateMayAddToIt(@TempDir Path in) throws Exception {
        Folders.drop(in, "a.txt", "a".repeat((1 << 20) - 1600));
        try (SourceRun source = new SourceRun(
                in, "predicates=p", "predicates.p.type=io.recsep.smt.LineMatches", "predicates.p.find=x")) {
            assertThat(source.run().size()).isGreaterThan(1);
        }
    }
}
