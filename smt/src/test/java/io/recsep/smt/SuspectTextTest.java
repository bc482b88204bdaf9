package io.recsep.smt;

import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.through;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.LineRecord;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transforms say when what they take for an ending or for text may be something else. */
class SuspectTextTest {
    private final List<String> logged = Logged.fromNow();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoneCrAmongOtherEndingsIsConvertedWithOneWarning(boolean blocks) throws IOException {
        for (String plain : List.of("a\rb\rc", "a\r\nb\nc")) {
            through(split(plain, blocks), configured(new SetEnding<SourceRecord>(), "recsep", "lf"));
        }
        assertThat(logged).isEmpty();

        through(split("a\nIcon[\r]\n\r", blocks), configured(new SetEnding<SourceRecord>(), "recsep", "lf"));
        through(split("a\rb\r\n", blocks), configured(new RestoreEnding<SourceRecord>(), "recsep", "lf"));
        assertThat(logged).hasSize(2).allMatch(warning -> warning.contains("lone CR"));
    }

    @Test
    void aMaskWarnsThatItMayMissItsTextInAMisreadFile() throws IOException {
        LineRecord record = ConnectRecords.read(split("p\0i\0n\0\n", false).get(0));
        record.headers().keep = Keep.BYTES;

        through(
                List.of(Pipeline.toSource(record)),
                configured(new ReplaceText<SourceRecord>(), "find", "pin", "with", "*"));
        assertThat(logged).singleElement().asString().contains("may miss its text");
    }

    private static List<SourceRecord> split(String text, boolean blocks) throws IOException {
        return Pipeline.split(text, blocks ? Pipeline.BLOCKS : Pipeline.LINES);
    }
}
