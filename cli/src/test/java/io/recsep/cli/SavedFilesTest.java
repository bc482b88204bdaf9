package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Model-written samples as Windows, a Mac or a spreadsheet would save them. Each is read as the clean file is. */
class SavedFilesTest {
    private static final List<List<String>> SAMPLES = List.of(
            List.of("id;name;city", "1;Zoë Müller;Köln", "2;René Lefèvre;Orléans", "3;Ana Muñoz;Málaga"),
            List.of("{\"name\":\"Zoë Müller\"}", "{\"name\":\"René Lefèvre\"}", "{\"city\":\"Orléans\"}"),
            List.of("Chère Hélène,", "", "René est déjà arrivé à la gare.", "À bientôt, et bon été"));

    static Stream<Arguments> ways() {
        List<Arguments> ways = new ArrayList<>();
        for (String ending : List.of("\n", "\r\n", "\r", "\r\r\n")) {
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
                ways.add(Arguments.of(charset, "\uFEFF", ending));
                ways.add(Arguments.of(charset, "", ending));
            }
            for (String charset : List.of("windows-1252", "x-MacRoman", "IBM850")) {
                ways.add(Arguments.of(charset, "", ending));
            }
        }
        return ways.stream();
    }

    @ParameterizedTest(name = "{0} #{index}")
    @MethodSource("ways")
    void onlyThatEveryCommandSeesTheCleanLines(String name, String bom, String ending, @TempDir Path root)
            throws IOException {
        Charset charset = Charset.forName(name);
        for (List<String> lines : SAMPLES) {
            for (String last : List.of(ending, "")) {
                String text = bom + String.join(ending, lines) + last;
                Path file = new Folder(root).write("My Files [1] (copy) 100%/-a b.txt", text.getBytes(charset));

                assertThat(Outcome.of("count", file).out().strip()).isEqualTo(String.valueOf(lines.size()));
                assertThat(Outcome.of("convert", file, "--to=lf", "-o", "-").bytes())
                        .isEqualTo(text.replace(ending, "\n").getBytes(charset));
                assertThat(Outcome.piping(text.getBytes(charset), "replace", "-", "--find=René", "--with=Noël")
                                .bytes())
                        .isEqualTo(text.replace("René", "Noël").getBytes(charset));
                assertThat(Outcome.of("splice", file, "--line=0", "--insert=é", "-o", "-")
                                .bytes())
                        .isEqualTo((bom + "é" + ending + text.substring(bom.length())).getBytes(charset));
            }
        }
    }
}
