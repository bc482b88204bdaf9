package io.recsep.internal.charset.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Public files of known encoding are read as the right text with no setting. */
class CorpusCharsetsTest {
    private static final Path CORPUS = Path.of("../../shared/corpus");

    @Test
    void filesReadAsTheirManifestSays() throws IOException {
        assumeTrue(Files.isDirectory(CORPUS), "skipped: there is no corpus at " + CORPUS);
        List<String[]> rows = Files.readAllLines(CORPUS.resolve("MANIFEST.tsv")).stream()
                .skip(1)
                .map(row -> row.split("\t", -1))
                // Tables of every byte value are in no language, and not every locale can open a non-ASCII name.
                .filter(row -> !row[0].matches("dos2unix/(cp_|iso_|chardos|charunix|uni_|.*bin\\.).*"))
                .toList();

        assertThat(rows).hasSizeGreaterThan(100);
        for (String[] row : rows) {
            byte[] file = Files.readAllBytes(CORPUS.resolve(row[0]));
            String text = new String(file, Charset.forName(row[1])).replaceFirst("^\uFEFF", "");
            if (text.indexOf('\0') < 0) {
                assertThat(Detections.read(file)).as(row[0]).isEqualTo(text);
            }
        }
    }
}
