package io.recsep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Each edit, on bytes in any charset, agrees with a simple model of it on a list of strings. */
class EditModelTest {
    private static final Pattern LINE = Pattern.compile("([^\r\n]*)(\r\r\n|\r\n|\n|\r)|([^\r\n]+)");

    record Row(String text, String ending) {}

    record Sample(String text, Charset charset, boolean bom) {
        List<Row> rows() {
            return new ArrayList<>(LINE.matcher(text)
                    .results()
                    .map(line ->
                            line.group(3) == null ? new Row(line.group(1), line.group(2)) : new Row(line.group(3), ""))
                    .toList());
        }

        byte[] encode(String content) throws IOException {
            Encoding encoding = Encoding.of(charset);
            return encoding.encode(bom && encoding.bom().length > 0 ? "\ufeff" + content : content);
        }

        byte[] edited(Edit edit) throws IOException {
            return Edits.edited(encode(text), ReadOptions.defaults().charset(charset), edit);
        }

        void expect(Edit edit, List<Row> rows) throws IOException {
            StringBuilder joined = new StringBuilder();
            rows.forEach(row -> joined.append(row.text()).append(row.ending()));
            assertThat(edited(edit)).isEqualTo(encode(joined.toString()));
        }

        void expectFailure(Edit edit, String message) {
            assertThatThrownBy(() -> edited(edit))
                    .isInstanceOf(TextException.class)
                    .hasMessageContaining(message);
        }
    }

    @Provide
    Arbitrary<Sample> samples() {
        return Combinators.combine(
                        Arbitraries.of("a", "b", "c", "é", "\u010a", "ソ", "😀", "\n", "\r\n", "\r")
                                .list()
                                .ofMaxSize(25),
                        Arbitraries.of("UTF-8", "UTF-16LE", "UTF-32BE", "GB18030", "Shift_JIS", "ISO-8859-1", "IBM037")
                                .map(Charset::forName),
                        Arbitraries.of(true, false))
                .as((tokens, charset, bom) -> new Sample(
                        String.join(
                                "",
                                tokens.stream()
                                        .filter(charset.newEncoder()::canEncode)
                                        .toList()),
                        charset,
                        bom));
    }

    @Provide
    Arbitrary<String> regexes() {
        return Arbitraries.of("(a)", "^(b)", "(c)$", "^()$", "([^ab]+)", "(?<=([aéソ]))b", "a(.*)b");
    }

    @Property(seed = "1")
    void convert(@ForAll("samples") Sample sample) throws IOException {
        List<Row> rows = sample.rows();
        rows.replaceAll(row -> new Row(row.text(), row.ending().isEmpty() ? "" : "\r\n"));
        sample.expect(Edit.convert(Separator.CRLF), rows);
    }

    @Property(seed = "2")
    void spliceAfterALine(@ForAll("samples") Sample sample, @ForAll @IntRange(max = 6) int number) throws IOException {
        Edit edit = Edit.splice("x").afterLine(number);
        List<Row> rows = sample.rows();
        if (number > rows.size()) {
            sample.expectFailure(edit, "line " + number + " is past the end");
        } else {
            insert(rows, number);
            sample.expect(edit, rows);
        }
    }

    @Property(seed = "3")
    void spliceAfterMatches(
            @ForAll("samples") Sample sample, @ForAll("regexes") String regex, @ForAll @IntRange(max = 2) int limit)
            throws IOException {
        List<Row> rows = sample.rows();
        int found = 0;
        for (int index = 0; index < rows.size() && (limit == 0 || found < limit); index++) {
            if (matches(regex, rows.get(index))) {
                found++;
                insert(rows, ++index);
            }
        }
        sample.expect(Edit.splice("x").afterMatch(regex).limit(limit), rows);
    }

    @Property(seed = "4")
    void replace(
            @ForAll("samples") Sample sample, @ForAll("regexes") String regex, @ForAll @IntRange(max = 2) int limit)
            throws IOException {
        int[] found = {0};
        List<Row> rows = sample.rows();
        rows.replaceAll(row -> new Row(
                Pattern.compile(regex)
                        .matcher(row.text())
                        .replaceAll(match -> limit == 0 || found[0]++ < limit ? "<$1>" : "$0"),
                row.ending()));
        sample.expect(Edit.replace(regex, "<$1>").limit(limit), rows);
    }

    @Property(seed = "5")
    void replaceAcrossLines(@ForAll("samples") Sample sample) throws IOException {
        String ending = "(?>\r\r\n|\r\n|\n|\r)";
        Matcher match = Pattern.compile("a" + ending + "(" + ending + "?)").matcher(sample.text());
        sample.expect(Edit.replace("a\\n(\\n?)", "$1-").acrossLines(), List.of(new Row(match.replaceAll("$1-"), "")));
    }

    @Property(seed = "6")
    void deleteLines(
            @ForAll("samples") Sample sample,
            @ForAll @IntRange(min = 1, max = 4) int first,
            @ForAll @IntRange(max = 2) int more)
            throws IOException {
        Edit edit = Edit.deleteLines(first, (long) first + more);
        List<Row> rows = sample.rows();
        if (first + more > rows.size()) {
            sample.expectFailure(edit, "past the end");
        } else {
            rows.subList(first - 1, first + more).clear();
            sample.expect(edit, rows);
        }
    }

    @Property(seed = "7")
    void deleteMatching(@ForAll("samples") Sample sample, @ForAll("regexes") String regex) throws IOException {
        List<Row> rows = sample.rows();
        rows.removeIf(row -> matches(regex, row));
        sample.expect(Edit.deleteMatching(regex), rows);
    }

    @Property(seed = "8")
    void deleteBetween(
            @ForAll("samples") Sample sample, @ForAll("regexes") String from, @ForAll("regexes") String until)
            throws IOException {
        List<Row> kept = new ArrayList<>();
        boolean inside = false;
        for (Row row : sample.rows()) {
            if (!inside && !matches(from, row)) {
                kept.add(row);
            } else {
                inside = !inside || !matches(until, row);
            }
        }
        if (inside) {
            sample.expectFailure(Edit.deleteBetween(from, until), "never ends");
        } else {
            sample.expect(Edit.deleteBetween(from, until), kept);
        }
    }

    private static boolean matches(String regex, Row row) {
        return Pattern.compile(regex).matcher(row.text()).find();
    }

    private static void insert(List<Row> rows, int index) {
        String own = rows.isEmpty() ? "" : rows.get(Math.max(0, index - 1)).ending();
        String usual = index > 1 ? rows.get(index - 2).ending() : System.lineSeparator();
        if (index > 0 && own.isEmpty()) {
            rows.set(index - 1, new Row(rows.get(index - 1).text(), usual));
        }
        rows.add(index, new Row("x", index == 0 && own.isEmpty() ? usual : own));
    }
}
