package io.recsep.internal.charset.detect;

import io.recsep.Warning;
import java.nio.charset.Charset;

/** Something about a file that the user must be told, and the changes that it rules out. */
public record Finding(Warning warning, Unsafe unsafe) {
    /** The changes that would damage the file. */
    public enum Unsafe {
        NOTHING,
        CHARSET_CHANGE,
        ANY_CHANGE
    }

    static Finding mixedLines(Charset legacy, long position) {
        return of(
                Warning.Kind.MIXED_CHARSETS,
                Unsafe.NOTHING,
                "it mixes lines of UTF-8 with lines of " + legacy.name() + ", the first of those at byte " + position
                        + "; each line is read in its own charset, unless you name one for the file");
    }

    /** Bytes that are too few to tell a legacy charset's letters from damage. */
    static Finding notUtf8(long position) {
        return of(
                Warning.Kind.MIXED_CHARSETS,
                Unsafe.NOTHING,
                "it is read as UTF-8, but the line at byte " + position + " has bytes that are not; they may be damage,"
                        + " data, or letters in another charset, and no search matches them as letters");
    }

    static Finding iso2022Escapes(Charset read, long position) {
        return of(
                Warning.Kind.MIXED_CHARSETS,
                Unsafe.NOTHING,
                "it is read as " + read.name() + ", but has text in ISO-2022 at byte " + position
                        + ", which stays escape sequences; split it there and convert each part");
    }

    /** The arguments name the two kinds of text. */
    static Finding joined(String first, String second, long position) {
        return of(
                Warning.Kind.MIXED_CHARSETS,
                Unsafe.ANY_CHANGE,
                "it starts as " + first + " and goes on as " + second + " at byte " + position
                        + ", so a conversion or an edit would damage it; split it there and convert each part");
    }

    /** The bytes from the position on are likelier as the second kind of text, but too few to be sure of. */
    static Finding possiblyJoined(String first, String second, long position) {
        return of(
                Warning.Kind.POSSIBLY_DATA,
                Unsafe.NOTHING,
                "it is read as " + first + ", but a few bytes from byte " + position + " on may be " + second
                        + ", which a conversion or an edit would damage; if they are, convert them separately");
    }

    static Finding cutUnit(Charset wide) {
        return of(
                Warning.Kind.POSSIBLY_DATA,
                Unsafe.NOTHING,
                "it is read as " + wide.name() + ", but ends inside a character; it may be cut short, have lost a byte,"
                        + " or have a line of 8-bit text, which a conversion or an edit would damage");
    }

    /** Bytes among which there are control bytes, as in a raw blob. */
    static Finding blob(long position) {
        return of(
                Warning.Kind.POSSIBLY_DATA,
                Unsafe.CHARSET_CHANGE,
                "it has raw binary data near byte " + position + ", which a change of charset would damage, and in"
                        + " which a CR or LF is taken for an ending; export such data as hex or Base64");
    }

    static Finding noText(long position) {
        return of(
                Warning.Kind.POSSIBLY_DATA,
                Unsafe.NOTHING,
                "bytes from the line at byte " + position + " on are text in no known charset and may be binary data,"
                        + " in which a CR or LF is taken for an ending; if they are text, name the charset");
    }

    static Finding binaryFields(long position) {
        return of(
                Warning.Kind.POSSIBLY_DATA,
                Unsafe.CHARSET_CHANGE,
                "it has packed decimal or binary fields, the first near byte " + position + ", which a change of"
                        + " charset would damage; keep its charset, or use a tool that knows the record layout");
    }

    static Finding countsBytes(String format) {
        return of(
                Warning.Kind.POSSIBLY_DATA,
                Unsafe.NOTHING,
                "it is " + format + ", which states the lengths of its parts in bytes; a conversion or an edit"
                        + " makes them wrong");
    }

    private static Finding of(Warning.Kind kind, Unsafe unsafe, String message) {
        return new Finding(new Warning(kind, message), unsafe);
    }
}
