package io.recsep.internal.charset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A charset setting takes common names, and a bad one is refused with its cause (guarantee Loud). */
class CharsetNamesTest {
    @ParameterizedTest
    @CsvSource({
        "utf8,UTF-8",
        "' UTF-8-BOM ',UTF-8",
        "utf_8_sig,UTF-8",
        "utf-16-le,UTF-16LE",
        "cp1252,windows-1252",
        "Win1250,windows-1250",
        "latin1,ISO-8859-1",
        "Latin-2,ISO-8859-2",
        "iso8859_15,ISO-8859-15",
        "mac-roman,x-MacRoman",
        "macroman,x-MacRoman",
        "ebcdic,IBM037",
        "cp932,windows-31j",
        "koi8r,KOI8-R"
    })
    void takesCommonSpellings(String typed, String name) {
        assertThat(CharsetNames.parse(typed)).hasToString(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "utf-9", "not a charset!"})
    void refusesUnknownNames(String typed) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CharsetNames.parse(typed))
                .withMessageContainingAll("unknown charset '" + typed + "'", "windows-1252");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x-JISAutoDetect", "ISO-2022-CN"})
    void refusesCharsetsThatCannotWriteAFileBack(String typed) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CharsetNames.parse(typed))
                .withMessageContaining("read but not written");
    }

    @Test
    void keepsControlCharactersOutOfTheMessage() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CharsetNames.parse("a\033b"))
                .withMessageContaining("'a?b'");
    }
}
