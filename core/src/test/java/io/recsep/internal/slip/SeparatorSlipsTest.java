package io.recsep.internal.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Separator;
import io.recsep.internal.slip.SeparatorSlips.Advice;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SeparatorSlipsTest {
    private static final Advice TO = new Advice("--to ", "--to-charset ", "--output ");

    @Test
    void aLineBreakInAnotherSpellingIsNamed() {
        assertMeans("--to lf?", """
                n ^J `n $'\\n' $\\n \\\\n \\\\\\\\n 0x0a 0xA 0A x0a u000a %0A &#10; &#xA; U+000A <LF> chr(10) \\012 012 10
                '\\n' "\\n" 'lf' “lf” E'\\n' vbLf ␊ ¥n /n linefeed {ENTER} [char]10 \\\\x0a \\\\u000a &NewLine; ctrl-j $LF""");
        assertMeans("--to cr?", "r ^M ^m `r 0x0D 13 _x000D_ <CR> \\015 carriage-return");
        assertMeans("--to crlf?", """
                rn RN ^M^J ^M$ `r`n $'\\r\\n' \\\\r\\\\n 0x0d0a 0x0d0x0a 0d0a x0dx0a \\x0d0a %0D%0A &#13;&#10; <CR><LF>
                [CR][LF] <CRLF> CHR(13)||CHR(10) char(13)+char(10) \\015\\012 015012 #13#10 =0D=0A 13,10 vbCrLf \\rn r\\n
                \\r/n '\\r\\n' ␍␊ 0d000a00""");
        assertMeans("--to rs?", "0x1E 1e x1e \\036 %1E U+001E <RS>");
        assertMeans("--to nul?", "0 ^@ 0x00 `0 \\\\0 \\000 chr(0)");
        assertMeans("--to ls?", "U+2028 u2028 0x2028");
        assertMeans("--to '~\\n'?", "~n ~^J ~<LF> ~0x0a '~\\n' ~\\\\n");
        assertMeans("--to '|'?", "'|' 0x7c");
        assertMeans("--to '\\x55TF-8'?", "x55TF-8");
        assertThat(SeparatorSlips.explain("0D 0A", TO)).contains("--to crlf?");
        assertThat(SeparatorSlips.explain("Chr(13) & Chr(10)", TO)).contains("--to crlf?");
    }

    @Test
    void charsetsPathsAndOptionsAreToldApart() {
        assertMeans("did you mean --to-charset ", """
                UTF-8 utf8 UTF-16LE utf-8-sig latin1 ascii ANSI cp1252 windows-1252 ISO-8859-1 sjis Shift_JIS ebcdic
                GBK big5 1252 utf-7 UTF-8//TRANSLIT""");
        assertMeans("did you mean --output ", """
                out.txt OUT.CSV a.tar.gz main.rs ./out ../out /tmp/out /root ~/out out/ out/a C:\\temp\\new C:\\out.txt
                .\\out \\\\server\\share *.txt .bak données.csv out/n out converted""");
        assertMeans("looks like an option", "--check --dry-run -q -o --output=x -lf --crlf");
        assertMeans("is not a separator's name", "lf,crlf dos2unix Unix(LF) keep edi pipe ${EOL} lf-only remove Win32");
        assertMeans("looks like a regex", "\\r?\\n [\\r\\n]+ \\n+ \\r\\n|\\n (\\r\\n|\\n|\\r) \\n{2}");
    }

    @Test
    void separatorsThatPeopleUseAreNoSlips() {
        String literals = """
                | ~ <EOR> ; || ' " '' ~\\n ~\\r\\n '\\n $$ $$$$ $$\\n $ END EOR EOF GO \\nGO\\n END\\n # ## @@ % %% ^ ^^ ^|^
                |~| , . .. ... .\\n .\\r\\n \\n.\\n / // //\\n - -- --- ---\\n --END-- -END- === * */ /*EOR*/ </row> </tab> </r>
                </tr> <br> <br/> [EOR] {EOR} .END /END \\\\ \\\\\\n \\t \\0 \\n \\r\\n \\n\\n \\n\\r \\x1e \\x0d\\x0a \\u2028 \\0\\n
                ;\\n |\\r\\n },{ ¶ § X 1 99 lf CRLF Unix mac platform nul rs \\x55TF-8
                NNNN original +\\n ?\\n ]\\n )\\n""";
        for (String typed : words(literals)) {
            assertThat(SeparatorSlips.explain(typed, TO)).as(typed).isNull();
            assertThat(SeparatorSlips.explainRule(typed, TO)).as(typed).isNull();
        }
    }

    @Test
    void aRuleIsCheckedItemByItem() {
        for (String rule : words("auto unicode paragraph fixed:80 lf,crlf ~,\\n ,\\n")) {
            assertThat(SeparatorSlips.explainRule(rule, TO)).as(rule).isNull();
        }
        assertThat(SeparatorSlips.explainRule("lf,0x1E", Advice.NONE))
                .startsWith("'0x1E' ")
                .endsWith("did you mean rs? If those very characters are meant, write \\x30x1E");
        assertThat(SeparatorSlips.explainRule("'lf,crlf'", TO)).isNotNull();
    }

    @Test
    void anyTextIsEitherNoSlipOrComesWithALiteralThatIsAccepted() {
        List<String> pieces = words("\\ \\\\ x u 0 0a 0d 1 r n ^ M ' \" , . / $ % & # ; < > lf utf 8 - ~ é ␊ ( ) chr");
        Random random = new Random(14);
        int slips = 0;
        for (int round = 0; round < 1500; round++) {
            StringBuilder typed = new StringBuilder();
            random.ints(1 + random.nextInt(4), 0, pieces.size()).forEach(index -> typed.append(pieces.get(index)));
            String explanation = SeparatorSlips.explain(typed.toString(), TO);
            if (explanation != null) {
                slips++;
                assertLiteralIsAccepted(typed.toString(), explanation);
            }
        }
        assertThat(slips).isGreaterThan(100);
    }

    private static void assertMeans(String expected, String slips) {
        for (String typed : words(slips)) {
            String explanation = SeparatorSlips.explain(typed, TO);
            assertThat(explanation).as(typed).contains(expected);
            assertLiteralIsAccepted(typed, String.valueOf(explanation));
        }
    }

    /** The literal must give what the library makes of the slip, or the very text where the library refuses it. */
    private static void assertLiteralIsAccepted(String typed, String explanation) {
        String literal = explanation.substring(explanation.lastIndexOf(' ') + 1);
        assertThat(SeparatorSlips.explainRule(literal, TO)).as(typed).isNull();
        String meant;
        try {
            meant = Separator.parse(typed).text();
        } catch (IllegalArgumentException refused) {
            meant = typed;
        }
        assertThat(Separator.parse(literal).text()).as(typed).isEqualTo(meant);
    }

    private static List<String> words(String text) {
        return List.of(text.split("\\s+"));
    }
}
