package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loud: an ending that may be data is not converted unsaid, and a short record is not passed over. */
class SuspectEndingsTest {
    private static final Edit TO_LF = Edit.convert(Separator.LF);
    private static final String DIFF = "--- a/x\n+++ b/x\n@@ -1 +1 @@\n";

    @TempDir
    Path folder;

    @Test
    void aLoneCrAmongOtherEndingsIsNamedOnce() throws IOException {
        assertThat(said(".DS_Store\nIcon[\r]\n._*\rx\n", TO_LF))
                .singleElement()
                .asString()
                .startsWith("line 2 has a lone CR");
        assertThat(said("a\rb\nc\n", TO_LF)).singleElement().asString().startsWith("line 1 ");
        assertThat(said("a\n".repeat(5000) + "Icon\r\r\n", TO_LF))
                .singleElement()
                .asString()
                .startsWith("line 5001 ");
        assertThat(said("a\nb\rc\n", TO_LF.andThen(Edit.deleteLine(1))))
                .singleElement()
                .asString()
                .startsWith("line 2 ");
    }

    @Test
    void nothingIsSaidWhereNoDataCanBeLost() throws IOException {
        assertThat(said("a\rb\r", TO_LF)).isEmpty();
        assertThat(said("a\nb\r\n", TO_LF)).isEmpty();
        assertThat(said("a\nb\rc\n", Edit.replace("a", "x"))).isEmpty();
        assertThat(said(DIFF + "-a\n+b\n", Edit.convert(Separator.CRLF))).isEmpty();
    }

    @Test
    void theRuleThatTheWarningNamesKeepsTheCr() throws IOException {
        ReadOptions options = ReadOptions.defaults().rule("lf,crlf");

        assertThat(Edits.edited("a\r\nb\rc\n", options, TO_LF)).isEqualTo("a\nb\rc\n");
        assertThat(Edits.result("a\r\nb\rc\n", options, TO_LF).warnings()).isEmpty();
    }

    @Test
    void mixedEndingsInAPatchAreNamedByItsContentOrItsName() throws IOException {
        String padded = DIFF + " context\n".repeat(3000) + "-a\r\n+b\r\n" + " context\n".repeat(30);
        Path named = Edits.file(folder, "fix.PATCH", "a\nb\nc\r\n");

        assertThat(said(padded, TO_LF)).singleElement().asString().startsWith("line 3004 has another ending");
        assertThat(said("From " + "a".repeat(40) + " Mon Sep 17 00:00:00 2001\nx\r\n", TO_LF))
                .hasSize(1);
        assertThat(TextFile.of(named).apply(TO_LF, Destination.inPlace()).warnings())
                .singleElement()
                .matches(warning -> warning.message().startsWith("line 3 "));
    }

    @Test
    void unlessMixedLeavesAFileAloneAndCopiesAStream() throws IOException {
        String mixed = "a\r\n".repeat(500_000) + "b\n";
        Path file = Edits.file(folder, "a.txt", mixed);
        EditResult result = TextFile.of(file).apply(TO_LF.unlessMixed(), Destination.inPlace());

        assertThat(List.of(result.skippedMixed(), result.changed(), result.binary()))
                .containsExactly(true, false, false);
        assertThat(file).hasBinaryContent(mixed.getBytes(UTF_8));
        assertThat(Edits.edited(mixed, TO_LF.unlessMixed())).isEqualTo(mixed);
        assertThat(Edits.edited("a\r\nb", TO_LF.unlessMixed())).isEqualTo("a\nb");
    }

    @Test
    void aShortLastRecordIsNamedBySurveysAndEdits() throws IOException {
        ReadOptions options = ReadOptions.defaults().rule("fixed:3");
        List<Warning> ofSurvey =
                Edits.text("aaabb".getBytes(UTF_8), options).survey().warnings();

        assertThat(ofSurvey).extracting(Warning::kind).containsExactly(Warning.Kind.SHORT_RECORD);
        assertThat(Edits.result("aaabb", options, TO_LF).warnings()).isEqualTo(ofSurvey);
        assertThat(Edits.result("aaabbb", options, TO_LF).warnings()).isEmpty();
    }

    private static List<String> said(String text, Edit edit) throws IOException {
        List<Warning> warnings =
                Edits.result(text, ReadOptions.defaults(), edit).warnings();
        assertThat(warnings).allMatch(warning -> warning.kind() == Warning.Kind.POSSIBLY_DATA);
        return warnings.stream().map(Warning::message).toList();
    }
}
