package io.recsep.connect.source.internal.complete;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.Compression;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileVersionTest {
    @TempDir
    Path in;

    /** That release may have sent a part of the file and stored no offset. A sink would go on at that part's line. */
    @ParameterizedTest
    @CsvSource({
        "auto,auto,true",
        "dominant,lf,true",
        "fixed:4,fixed:4,true",
        "fixed:4,fixed:4+lf,false",
        "fixed:4,auto,false"
    })
    void aFileHasTheIdThatRelease1GaveItOnlyIfItIsSplitAlike(String setting, String resolved, boolean same) {
        SourceSettings settings = SourceSettings.of(
                Map.of("name", "source", "topic", "t", "input.path", in.toString(), "recsep", setting));
        ContentInfo contents = new ContentInfo(
                7, 0, Encoding.utf8(), 0, false, Compression.NONE, SeparatorRule.parse(resolved), Keep.NOTHING);
        long released = Digests.of("source", "a", 3L, 10L, 7L, Encoding.utf8(), settings.readSettingsDigest);

        FileVersion version = FileVersion.of(settings, "a", new FileAttributes(10, 2, 3), contents, Long.MIN_VALUE);
        assertThat(version.id() == released).isEqualTo(same);
    }
}
