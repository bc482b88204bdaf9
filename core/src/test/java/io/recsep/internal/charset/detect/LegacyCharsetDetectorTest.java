package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static io.recsep.internal.charset.detect.Detections.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.detect.Detection.Basis;
import io.recsep.internal.charset.detect.Specimen.Shape;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Legacy charsets are read right with no setting, and a doubtful guess is marked as weak (guarantee Loud). */
class LegacyCharsetDetectorTest {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    @Test
    void proseAndWindowsExportsReadRight() throws IOException {
        List<Specimen> specimens = Specimen.all().stream()
                .filter(s -> s.shape() == Shape.PROSE || s.charset().name().startsWith("windows"))
                // Its bytes for ș and ț are those of ş and ţ in windows-1250.
                .filter(s -> !(s.language().equals("ro") && s.charset().name().equals("ISO-8859-16")))
                .toList();

        assertThat(specimens).hasSizeGreaterThan(200);
        assertThat(specimens).filteredOn(s -> !s.text().equals(read(s.bytes()))).isEmpty();
    }

    @Test
    void theFewSamplesThatAreMisreadAreWeakGuesses() throws IOException {
        List<Specimen> all = Specimen.all();
        List<Specimen> misread =
                all.stream().filter(s -> !s.text().equals(read(s.bytes()))).toList();

        assertThat(misread).hasSizeLessThan(all.size() / 40);
        assertThat(misread).allMatch(s -> detect(s.bytes()).basis() == Basis.WEAK_GUESS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "café",
                "café…",
                "Müller;5 €",
                "©",
                "£",
                "°",
                "…",
                "© 2020",
                "£5",
                "20°C",
                "10 m²",
                "5 µg",
                "é",
                "Ø",
                "ß",
                "½",
                "“a”",
                "a–b",
                "it’s",
                "¿qué?",
                "1º",
                "naïve",
                "bad ÿþ bytes",
                "Profondità",
                "äöü",
                "ÄÖÜ",
                "æøå",
                "áéíóú",
                "José;Søren;Müller;François;João;Åsa"
            })
    void shortWesternTextStaysWestern(String text) {
        assertThat(detect(text.getBytes(WESTERN)).charset()).isEqualTo(WESTERN);
        assertThat(detect((text + "\r\n").getBytes(WESTERN)).charset()).isEqualTo(WESTERN);
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(strings = {"§", "¦", "¬", "þ\24þ"})
    void aDelimiterIsNotTakenForALetter(String delimiter) {
        String text = "id,name,city\n1,anna,leeds\n2,bob,york\n3,carla,bath\n".replace(",", delimiter);

        assertThat(read(text.getBytes(WESTERN))).isEqualTo(text);
    }

    @Test
    void namesFromElsewhereDoNotTipWesternText() {
        String text = "Thanks to Tomáš Novák, Dušan Král, Lukáš Veselý and Loïc Åberg for the report.\n";

        assertThat(read(text.getBytes(WESTERN))).isEqualTo(text);
    }

    @Test
    void hebrewMayBePointedOrInVisualOrder() {
        String pointed = "בְּרֵאשִׁית בָּרָא אֱלֹהִים אֵת הַשָּׁמַיִם וְאֵת הָאָרֶץ וְהָאָרֶץ הָיְתָה תֹהוּ וָבֹהוּ\n";
        String visual = new StringBuilder("הנוסעים המתינו על הרציף בגשם שוטף").reverse() + "\n";

        assertThat(read(encode(pointed, "windows-1255"))).isEqualTo(pointed);
        assertThat(read(encode(visual, "ISO-8859-8"))).isEqualTo(visual);
    }

    @Test
    void repetitionIsNoEvidence() {
        assertThat(detect("é".repeat(100_001).getBytes(WESTERN)).charset()).isEqualTo(WESTERN);
        assertThat(detect(raw("Ma\u00F1a\n".repeat(500)))).isEqualTo(detect(raw("Ma\u00F1a\n")));
    }

    @Test
    void oneLateLetterTellsTwoCodePagesApart() {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < 600; i++) {
            text.append("był")
                    .append((char) ('a' + i % 26))
                    .append((char) ('a' + i / 26))
                    .append(" może się\n");
        }
        text.append("świat ciągle\n");

        assertThat(read(encode(text.toString(), "ISO-8859-2"))).isEqualTo(text.toString());
        assertThat(read(encode(text.toString(), "windows-1250"))).isEqualTo(text.toString());
    }

    @ParameterizedTest
    @CsvSource({
        "windows-31j, 会議は①から始めます。, windows-31j",
        "windows-31j, 会議は朝から始めます。, Shift_JIS",
        "windows-31j, ﾔﾏﾀﾞ ﾀﾛｳ ﾄｳｷｮｳｼﾃﾝ ﾌﾂｳﾖｷﾝ, Shift_JIS",
        "x-windows-949, 똠방각하는 오래된 드라마입니다., x-windows-949",
        "IBM437, ┌──────┐ │ Menu │ └──────┘, IBM850"
    })
    void extensionsAreNamedOnlyWhenTheyAreUsed(String savedAs, String text, String named) {
        assertThat(detect(encode(text, savedAs)).charset()).hasToString(named);
    }

    @Test
    void anAmbiguousFileIsAWeakGuessAndAPlainOneIsNot() {
        assertThat(detect(encode("1;Peć\n", "windows-1250")).basis()).isEqualTo(Basis.WEAK_GUESS);
        assertThat(detect(encode("Zażółć gęślą jaźń, mój żółwiu\n", "windows-1250")))
                .isEqualTo(new Detection(Charset.forName("windows-1250"), 0, false, Basis.GUESS));
    }

    @Test
    void candidatesAreTheOnlyGuessesAndTheFirstWinsATie() {
        byte[] romanian = encode("Brașov și Constanța\n", "ISO-8859-16");

        assertThat(among(romanian, "ISO-8859-16", "windows-1250")).hasToString("ISO-8859-16");
        assertThat(among(raw("Müller\n"), "windows-1257", "windows-1252")).hasToString("windows-1257");
        assertThat(among(encode("Привет, мир\n", "KOI8-R"), "windows-1251", "KOI8-R"))
                .hasToString("KOI8-R");
        assertThat(among(encode("Привет, мир\n", "KOI8-R"), "ISO-8859-2")).hasToString("ISO-8859-2");
        assertThat(among(encode("Müller\n", "UTF-8"), "windows-1250")).hasToString("UTF-8");
    }

    @Test
    void theFallbackWinsTiesAndTakesWhatFitsNothing() {
        Charset fallback = Charset.forName("ISO-8859-15");
        CharsetChoice any = new CharsetChoice(null, List.of(), fallback);
        CharsetChoice japanese = new CharsetChoice(null, List.of(Charset.forName("EUC-JP")), fallback);

        assertThat(detect(raw("café\n"), any, false).charset()).isEqualTo(fallback);
        assertThat(detect(encode("Привет, большой мир\n", "KOI8-R"), any, false).charset())
                .hasToString("KOI8-R");
        assertThat(detect(raw("café crème\n"), japanese, false))
                .isEqualTo(new Detection(fallback, 0, false, Basis.WEAK_GUESS));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "IBM037; HELLO WORLD",
                "IBM037; CUST0001SMITH",
                "IBM037; if (a[0] || b[1]) { return }",
                "IBM1047; int main(int argc, char *argv[]) { return list[0] }",
                "IBM500; Hello! The list [one, two] is done!",
                "IBM273; Grüße aus München, die Lieferung kommt später",
                "IBM277; Søren bor på Ærø og køber brød"
            })
    void ebcdicReadsRight(String page, String text) {
        assertThat(read(encode(text, page))).isEqualTo(text);
        assertThat(read(encode("%-80s".formatted(text).repeat(3), page))).startsWith(text);
    }

    @Test
    void ebcdicThatEveryPageReadsAlikeIsAWeakGuess() {
        byte[] file = encode("FIRST LINE\nSECOND LINE\n", "IBM1047");

        assertThat(detect(file)).isEqualTo(new Detection(Charset.forName("IBM037"), 0, false, Basis.WEAK_GUESS));
        assertThat(among(file, "windows-1250", "IBM273")).hasToString("IBM273");
    }

    @Test
    void ebcdicWithPackedFieldsIsTextOnlyWhenControlsAreData() {
        byte[] record = join(encode("SMITH     LONDON    ", "IBM037"), raw("\0\0\22\64\134\0\1\220\14"));
        byte[] file = join(record, record, record);

        assertThat(detect(file).binary()).isTrue();
        assertThat(detect(file, CharsetChoice.AUTO, true))
                .isEqualTo(new Detection(Charset.forName("IBM037"), 0, false, Basis.WEAK_GUESS)
                        .with(List.of(Finding.binaryFields(22))));
    }

    private static Charset among(byte[] file, String... candidates) {
        List<Charset> charsets = Stream.of(candidates).map(Charset::forName).toList();
        return detect(file, new CharsetChoice(null, charsets, WESTERN), false).charset();
    }
}
